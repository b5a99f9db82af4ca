#pragma once

#include <string>
#include <string_view>

namespace blindfit {

/// The XES standard's word for a usual spelling, such as "complete" for "Completed". A missing value gives an empty
/// text, and any other word comes back in lower case.
[[nodiscard]] std::string standard_lifecycle(std::string_view word);

/// Whether a word from standard_lifecycle, such as "done", means a completion in a log that also has starts.
[[nodiscard]] bool is_end_word(std::string_view word);

/// Whether a word from standard_lifecycle may say that work is yet to end, as "schedule" and "in progress" do.
[[nodiscard]] bool is_opening_word(std::string_view word);

/// Whether it may say that work has ended, as "complete", "done" and "closed" do.
[[nodiscard]] bool is_closing_word(std::string_view word);

}  // namespace blindfit
