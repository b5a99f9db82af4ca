#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "core/notes.hpp"

namespace blindfit {

/// The library's messages name options by their flags, and each other front end turns those into its own words.
enum class Spelling : std::uint8_t { command, cpp, python, page };

/// Quoted text is a user's own, and stays as it is.
[[nodiscard]] std::string respell(std::string_view message, Spelling spelling);

[[nodiscard]] Notes respelt(Notes notes, Spelling spelling);

[[nodiscard]] std::vector<std::string> warnings_among(const Notes& notes, Spelling spelling);

}  // namespace blindfit
