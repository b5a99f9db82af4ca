#pragma once

#include "core/message.hpp"
#include "engine/bfv/common/workload.hpp"

namespace blindfit::bfv {

inline constexpr double min_statistical_security_bits = 40;

/// Flooding noise is the sum of this many draws, each uniform over 2^flood_draw_bits integers around zero.
inline constexpr unsigned flood_draws = 4;
inline constexpr unsigned flood_draw_bits = 89;

/// Minus log2 of a bound on the statistical distance between the noise that the log owner sees in a whole batch and
/// noise that knows nothing of the net. docs/protocol.md derives it.
[[nodiscard]] double statistical_security_bits(const Workload& workload);

/// Absent from min_statistical_security_bits on.
[[nodiscard]] std::optional<Message> why_unsafe(const Workload& workload, const BatchPlan& plan);

/// Throws that as Error (limit_exceeded). Both parties call it before a batch.
[[nodiscard]] Workload workload_if_safe(const Shape& shape, const BatchPlan& plan);

}  // namespace blindfit::bfv
