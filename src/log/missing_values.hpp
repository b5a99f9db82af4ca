#pragma once

#include <algorithm>
#include <array>
#include <string_view>

namespace blindfit {

/// Whether a trimmed value is empty, or is what pandas, R, SQL or a spreadsheet writes for none. A case id or an
/// activity stays text even so.
[[nodiscard]] inline bool is_missing_value(std::string_view value) {
    constexpr std::array<std::string_view, 17> words{"",     "NA",  "N/A",    "n/a",    "#N/A",  "<NA>",
                                                     "NaN",  "nan", "NaT",    "None",   "NULL",  "null",
                                                     "Null", "\\N", "(null)", "[NULL]", "<null>"};
    constexpr std::size_t longest = std::ranges::max(words, {}, &std::string_view::size).size();
    return value.size() <= longest && std::ranges::find(words, value) != words.end();
}

}  // namespace blindfit
