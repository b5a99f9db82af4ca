#pragma once

#include <bit>
#include <vector>

#include "blindfit/options.hpp"
#include "engine/batch.hpp"
#include "log/event_log.hpp"

namespace blindfit {

struct PlannedBatch {
    BatchPlan plan;
    std::vector<std::uint32_t> variants;  ///< For each lane in use, longest first.
};

/// Cuts these variants of a log into batches. It takes no model: what the model owner sees must not depend on the
/// model's names. Throws Error (invalid_usage, invalid_log, limit_exceeded).
[[nodiscard]] std::vector<PlannedBatch> plan_batches(const EventLog& log, std::vector<std::uint32_t> variants,
                                                     const CheckOptions& options);

inline constexpr std::uint32_t narrowest_band = 1024;
inline constexpr std::size_t most_bands = std::bit_width(max_lanes / narrowest_band);

/// The batches that release 0.2 made under `--jobs`, by which its checkpoints are found. They are bands of the first
/// batch's lanes, whose plans follow from that batch's plan, so they tell the model owner nothing more.
void cut_into_bands(std::vector<PlannedBatch>& batches, std::size_t jobs);

}  // namespace blindfit
