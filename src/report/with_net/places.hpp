#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "saved_result/saved_result.hpp"

namespace blindfit {

/// The tokens that one case of a variant lacked or left in one place.
struct PlaceShare {
    std::size_t variant = 0;
    std::size_t place = 0;
    std::int64_t missing = 0;
    std::int64_t remaining = 0;
};

/// What the figures are the sums of, without the zeros. Nothing if this release does not replay a stored result to the
/// figures that it holds.
[[nodiscard]] std::optional<std::vector<PlaceShare>> shares_of(const NetFigures& figures, const CheckResult& result);

}  // namespace blindfit
