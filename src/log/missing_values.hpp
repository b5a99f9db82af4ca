#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace blindfit {

inline constexpr std::array<std::string_view, 17> missing_value_words{
    "",     "NA",   "N/A",  "n/a",  "#N/A", "<NA>",   "NaN",    "nan",   "NaT",
    "None", "NULL", "null", "Null", "\\N",  "(null)", "[NULL]", "<null>"};

/// Whether a trimmed value is empty, or is what pandas, R, SQL or a spreadsheet writes for none. A case id or an
/// activity stays text even so.
[[nodiscard]] inline bool is_missing_value(std::string_view value) {
    constexpr std::size_t longest = std::ranges::max(missing_value_words, {}, &std::string_view::size).size();
    return value.size() <= longest && std::ranges::find(missing_value_words, value) != missing_value_words.end();
}

}  // namespace blindfit
