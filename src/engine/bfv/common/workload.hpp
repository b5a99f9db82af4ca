#pragma once

#include "engine/bfv/common/picks.hpp"
#include "engine/bfv/common/schedule.hpp"
#include "engine/engine.hpp"

namespace blindfit::bfv {

/// Totals over the turns of a batch.
struct Workload {
    Traffic traffic;
    std::uint64_t uploads = 0;  ///< The public key is not counted.
    std::uint64_t downloads = 0;
    std::uint64_t products = 0;  ///< Known only for a walk.
    std::uint64_t largest_message_bytes = 0;
    /// Bounds the sum, over all downloads, of their squared noise, in units of the largest for one product in the whole
    /// ring. It holds for every program of the shape.
    double noise_weight = 0;

    /// A rough time on two cores.
    [[nodiscard]] double seconds() const;
    void add(const Turn& turn);
    void add(const Pick& pick);
};

[[nodiscard]] Workload workload_of(const std::vector<Schedule>& passes);
[[nodiscard]] Workload workload_of(const Picks& picks);
/// Of any kind.
[[nodiscard]] Workload workload_of(const Shape& shape, const BatchPlan& plan);

/// A referee's picks travel with the last turns of the circuits, so that all results come in one reply. Throws Error
/// (limit_exceeded) if the two together are too large to hide the net.
[[nodiscard]] std::uint64_t turns_before_referee(const Shape& shape, const BatchPlan& plan);

/// The exact bytes and rounds of a batch, as the log owner counts them, and a rough time.
[[nodiscard]] Cost estimate(const Shape& shape, const BatchPlan& plan);

}  // namespace blindfit::bfv
