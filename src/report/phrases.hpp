#pragma once

// Words and figures that several forms of a result share.

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

#include "check/result.hpp"
#include "deviations/deviations.hpp"

namespace blindfit {

/// Rounded, but never up to a perfect score.
[[nodiscard]] inline double rounded_score(double value, double perfect, int decimals) {
    const double scale = std::pow(10.0, decimals);
    return std::min(std::round(value * scale), perfect * scale - (value < perfect ? 1 : 0)) / scale;
}

/// What a result tells, in sentences. `left_out` and `how_to_get_more` are empty where nothing is left out.
struct DisclosureAccount {
    std::string given;
    std::string left_out;
    Message chosen_by;
    Message how_to_get_more;
};

[[nodiscard]] DisclosureAccount account_of(const CheckResult& result);

/// What every summary says of how far its figures hold.
[[nodiscard]] std::vector<std::string_view> limits_of(const CheckResult& result);

/// A line for each move of an alignment.
[[nodiscard]] std::string moves_text(const CheckResult& result, const VariantResult& variant,
                                     const VariantDiagnosis& diagnosis);

}  // namespace blindfit
