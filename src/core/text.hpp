#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>

namespace blindfit {

/// Trims a label and turns each run of white space (no-break spaces too) into one space.
/// Accents are composed (NFC), so that "é" is one label however it was saved.
[[nodiscard]] std::string normalise_label(std::string_view label);

/// Lowers A to Z and leaves all else.
[[nodiscard]] std::string ascii_lower(std::string_view text);

/// The offset of the first byte that is not valid UTF-8, if there is one.
[[nodiscard]] std::optional<std::size_t> find_invalid_utf8(std::string_view text);

/// Spells out control characters, direction overrides and invalid bytes, so that text cannot steer a terminal or
/// forge a line in a log.
[[nodiscard]] std::string printable(std::string_view text);

/// A user's text for a message: printable, in single quotes, and cut short if it is very long.
[[nodiscard]] std::string quote(std::string_view text);

/// Printable, and no longer than `limit` characters.
[[nodiscard]] std::string shortened(std::string_view text, std::size_t limit);

/// The first few texts, quoted, and how many more there are.
[[nodiscard]] std::string quote_some(std::span<const std::string> texts, std::size_t most = 10);

/// Orders runs of digits by their value, so that "t2" comes before "t10".
[[nodiscard]] bool natural_less(std::string_view left, std::string_view right);

/// A user's text as one field of a CSV file, quoted if need be. What a spreadsheet would run as a formula gets an
/// apostrophe in front, and control characters are spelt out.
[[nodiscard]] std::string csv_field(std::string_view text);

/// A field as it was read back, without those apostrophes.
[[nodiscard]] std::string without_defusing(std::string_view text);

}  // namespace blindfit
