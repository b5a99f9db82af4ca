#pragma once

// Alignments in words.

#include <string>
#include <vector>

#include "deviations/deviations.hpp"

namespace blindfit {

[[nodiscard]] std::vector<std::string> next_activities(const CheckResult& result, const VariantResult& variant);

/// "3", or "9-12" where only that much is proved of the least cost.
[[nodiscard]] std::string cost_range(const AlignmentCost& aligned);

/// A line for each move.
[[nodiscard]] std::string moves_text(const CheckResult& result, const VariantResult& variant,
                                     const VariantDiagnosis& diagnosis);

}  // namespace blindfit
