#pragma once

#include <string>
#include <string_view>

namespace blindfit {

/// A user's text as one field of a CSV file, quoted if need be. What a spreadsheet would run as a formula gets an
/// apostrophe in front, and control characters are spelt out.
[[nodiscard]] std::string csv_field(std::string_view text);

/// A field as it was read back, without those apostrophes.
[[nodiscard]] std::string without_defusing(std::string_view text);

}  // namespace blindfit
