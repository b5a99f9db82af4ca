#pragma once

#include <algorithm>
#include <array>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace blindfit {

/// A longer text is no name that a person typed. It has no near or likely match, and is none, so that the time to
/// compare every name with every other does not grow with their length.
inline constexpr std::size_t max_matched_bytes = 256;

/// Lowers the capitals of UTF-8 text, for comparing labels.
[[nodiscard]] std::string fold_case(std::string_view text);

/// As fold_case, without ASCII spaces and punctuation.
[[nodiscard]] std::string fold_name(std::string_view text);

/// As fold_case has them. Spaces, punctuation, a capital after a small letter, and the edge of a number all part words.
[[nodiscard]] std::vector<std::string> words_of(std::string_view label);

/// Whether `word` is in a list that is parted by spaces.
[[nodiscard]] bool is_listed(std::string_view word, std::string_view list);

/// Whether `word` is a step of the XES standard lifecycle, in any letter case.
[[nodiscard]] bool is_lifecycle_word(std::string_view word);

/// The few activities of a model that a log's `name` may stand for, the likeliest first: those with another spelling of
/// it, another form or order of its words, or a word more or less. One that differs in a letter or number that stands
/// alone, as "Release A" does from "Release B", is another activity. So, most likely, is one that the log has too
/// (`in_log`), which is offered only for a slight difference.
[[nodiscard]] std::vector<std::string> likely_matches(const std::string& name, std::span<const std::string> in_model,
                                                      std::span<const std::string> in_log);

inline constexpr std::array<std::string_view, 17> missing_value_words{
    "",     "NA",   "N/A",  "n/a",  "#N/A", "<NA>",   "NaN",    "nan",   "NaT",
    "None", "NULL", "null", "Null", "\\N",  "(null)", "[NULL]", "<null>"};

/// Whether a trimmed value is empty, or is what pandas, R, SQL or a spreadsheet writes for none. A case id or an
/// activity stays text even so.
[[nodiscard]] inline bool is_missing_value(std::string_view value) {
    const bool is_data = value.size() > 6 || (!value.empty() && value[0] >= '0' && value[0] <= '9');
    return !is_data && std::ranges::find(missing_value_words, value) != missing_value_words.end();
}

}  // namespace blindfit
