#pragma once

// What a batch will take, from the shape and the plan alone.

#include "engine/engine.hpp"
#include "program/shape.hpp"

namespace blindfit::bfv {

/// The exact bytes and rounds, as the log owner counts them, and a rough time.
[[nodiscard]] Cost estimate(const Shape& shape, const BatchPlan& plan);

/// From the first request to the last reply.
[[nodiscard]] double seconds_on_line(const Shape& shape, const BatchPlan& plan, const LineModel& line);

/// A cautious figure for the model owner.
[[nodiscard]] std::uint64_t memory_bytes(const Shape& shape, const BatchPlan& plan);

/// The same lanes and steps, streamed, and cut wherever that pays on the default LineModel. No cut makes the batch
/// unsafe, or too large for a server with this much memory.
[[nodiscard]] BatchPlan plan_for_a_line(const Shape& shape, BatchPlan plan, std::uint64_t most_memory_bytes);

}  // namespace blindfit::bfv
