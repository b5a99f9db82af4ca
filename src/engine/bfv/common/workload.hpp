#pragma once

#include "engine/bfv/common/schedule.hpp"
#include "engine/engine.hpp"

namespace blindfit::bfv {

/// Totals over the turns of a batch.
struct Workload {
    Traffic traffic;
    std::uint64_t uploads = 0;  ///< The public key is not counted.
    std::uint64_t downloads = 0;
    std::uint64_t largest_message_bytes = 0;
    /// Bounds the sum, over all downloads, of their squared noise, in units of the largest for one product in the whole
    /// ring. It holds for every program of the shape.
    double noise_weight = 0;
};

[[nodiscard]] Workload workload_of(const std::vector<Schedule>& passes);

/// A rough time on two cores, from the ciphertexts each way.
[[nodiscard]] double rough_seconds(std::uint64_t uploads, std::uint64_t downloads);

/// The exact bytes and rounds of a batch, as the log owner counts them, and a rough time.
[[nodiscard]] Cost estimate(const Shape& shape, const BatchPlan& plan);

}  // namespace blindfit::bfv
