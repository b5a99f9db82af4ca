#pragma once

#include <cstdint>
#include <vector>

#include "blindfit/options.hpp"
#include "engine/batch.hpp"
#include "log/event_log.hpp"

namespace blindfit {

struct PlannedBatch {
    BatchPlan plan;
    std::vector<std::uint32_t> variants;  ///< For each lane in use, longest first.
};

/// Cuts a log into batches. It takes no model: what the model owner sees must not depend on the model's names.
/// Throws Error (invalid_usage, invalid_log, limit_exceeded).
[[nodiscard]] std::vector<PlannedBatch> plan_batches(const EventLog& log, const CheckOptions& options);

}  // namespace blindfit
