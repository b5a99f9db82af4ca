#pragma once

// The parts of the CSV tables that do not differ from case to case. The report's downloads are put together from them.

#include <string>
#include <vector>

#include "check/result.hpp"

namespace blindfit {

struct CaseTable {
    std::string header;  ///< With the end of its line.
    /// For each variant, the fields between a case's own and the kept columns, each after a comma.
    std::vector<std::string> outcomes;
};

[[nodiscard]] CaseTable case_table(const CheckResult& result);

/// With the end of its line.
[[nodiscard]] std::string deviations_header(const CheckResult& result);

}  // namespace blindfit
