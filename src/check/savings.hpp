#pragma once

#include <vector>

#include "check/check.hpp"

namespace blindfit {

/// Options that would make a check much cheaper, each with its gain and its price, as sentences. They follow from the
/// log and the model's shape, and not from its activities.
[[nodiscard]] std::vector<Message> ways_to_save(const Check& check);

}  // namespace blindfit
