#pragma once

#include <optional>
#include <string>

#include "check/result.hpp"

namespace blindfit {

/// Scores a stored result again, and names the first figure that does not follow from the others.
[[nodiscard]] std::optional<std::string> find_contradiction(const CheckResult& stored);

}  // namespace blindfit
