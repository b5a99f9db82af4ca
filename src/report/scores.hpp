#pragma once

#include <algorithm>
#include <cmath>

namespace blindfit {

/// Rounded, but never up to a perfect score.
[[nodiscard]] inline double rounded_score(double value, double perfect, int decimals) {
    const double scale = std::pow(10.0, decimals);
    return std::min(std::round(value * scale), perfect * scale - (value < perfect ? 1 : 0)) / scale;
}

}  // namespace blindfit
