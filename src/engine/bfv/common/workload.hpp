#pragma once

#include "engine/bfv/common/course.hpp"

namespace blindfit::bfv {

/// Totals over the legs of a batch.
struct Workload {
    std::uint64_t uploads = 0;  ///< The public key is not counted.
    std::uint64_t downloads = 0;
    std::uint64_t products = 0;  ///< Known only for a walk.
    /// Bounds the sum, over all downloads, of their squared noise, in units of the largest for one product in the whole
    /// ring. It holds for every program of the shape.
    double noise_weight = 0;

    /// A rough time on two cores.
    [[nodiscard]] double seconds() const;
    void add(const Leg& leg);
};

/// Of all strands together.
[[nodiscard]] Workload workload_of(const Shape& shape, const BatchPlan& plan);

}  // namespace blindfit::bfv
