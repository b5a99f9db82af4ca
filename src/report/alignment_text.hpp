#pragma once

// Alignments in words.

#include <string>
#include <vector>

#include "check/result.hpp"

namespace blindfit {

/// "skips A, extra B (event 3)". Empty if the alignment is withheld or has no deviation.
[[nodiscard]] std::string deviations_text(const CheckResult& result, const VariantResult& variant);

/// The activities of the variant's model moves, and those that may come next.
[[nodiscard]] std::vector<std::string> skipped_activities(const CheckResult& result, const VariantResult& variant);
[[nodiscard]] std::vector<std::string> next_activities(const CheckResult& result, const VariantResult& variant);

/// A table of the deviations that most cases have. Empty if there is none.
[[nodiscard]] std::string common_deviations_text(const CheckResult& result);

/// "3", or "9-12" where only that much is proved of the least cost.
[[nodiscard]] std::string cost_range(const AlignmentCost& aligned);

/// A line for each move.
[[nodiscard]] std::string moves_text(const CheckResult& result, const VariantResult& variant);

}  // namespace blindfit
