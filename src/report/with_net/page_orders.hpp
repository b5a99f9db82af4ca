#pragma once

#include "deviations/deviations.hpp"
#include "json/writer.hpp"
#include "options/spelling.hpp"

namespace blindfit {

/// The table of orders of a tracking result, as page/script/data.js reads it.
[[nodiscard]] JsonText page_orders(const CheckResult& result, const Diagnosis& diagnosis, Spelling spelling);

}  // namespace blindfit
