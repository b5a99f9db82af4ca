#pragma once

#include <optional>
#include <string>

#include "log/time/timestamp.hpp"

namespace blindfit {

/// ISO 8601, by the clock and to the precision that the time was written with. `parse_time` reads it back.
/// Nothing for no_time, or for a year that does not have four digits.
[[nodiscard]] std::optional<std::string> iso_text(const Instant& time);

}  // namespace blindfit
