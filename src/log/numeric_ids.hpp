#pragma once

#include <span>

#include "log/case_tally.hpp"

namespace blindfit {

/// The cases whose id is the same number as another's, spelt another way: 1, 1.0 and 00001.
[[nodiscard]] CaseTally cases_with_equal_numbers(std::span<const Case> cases);

}  // namespace blindfit
