#pragma once

#include "deviations/deviations.hpp"

namespace blindfit {

/// The table of orders for a terminal, the most pressing first.
[[nodiscard]] Message orders_text(const CheckResult& result, const Diagnosis& diagnosis, Spelling spelling);

}  // namespace blindfit
