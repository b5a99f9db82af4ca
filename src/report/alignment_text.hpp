#pragma once

// Alignments in words.

#include <string>
#include <vector>

#include "report/deviations.hpp"

namespace blindfit {

/// The activities of the variant's model moves, and those that may come next.
[[nodiscard]] std::vector<std::string> skipped_activities(const CheckResult& result, const VariantResult& variant);
[[nodiscard]] std::vector<std::string> next_activities(const CheckResult& result, const VariantResult& variant);

/// "3", or "9-12" where only that much is proved of the least cost.
[[nodiscard]] std::string cost_range(const AlignmentCost& aligned);

/// A line for each move.
[[nodiscard]] std::string moves_text(const CheckResult& result, const VariantResult& variant,
                                     const VariantDiagnosis& diagnosis);

}  // namespace blindfit
