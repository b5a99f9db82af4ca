#pragma once

#include <string>

#include "check/result.hpp"

namespace blindfit {

/// What a result tells, in sentences. `left_out` and `how_to_get_more` are empty where nothing is left out.
struct DisclosureAccount {
    std::string given;
    std::string left_out;
    Message chosen_by;
    Message how_to_get_more;
};

[[nodiscard]] DisclosureAccount account_of(const CheckResult& result);

}  // namespace blindfit
