#pragma once

#include <set>
#include <string>

#include "deviations/deviations.hpp"

namespace blindfit {

/// Names the log moves and model moves of a variant with an alignment, by the rules in docs/results.md. `unknown` holds
/// the activities that the model lacks.
[[nodiscard]] VariantDiagnosis name_moves(const CheckResult& result, const VariantResult& variant,
                                          const std::set<std::string>& unknown);

}  // namespace blindfit
