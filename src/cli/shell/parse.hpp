#pragma once

#include <string>
#include <vector>

#include "cli/shell/command.hpp"

namespace blindfit::cli {

/// Reads the words after the command's name, and checks them against its declarations unless they ask for help.
/// Throws Error (invalid_usage).
[[nodiscard]] Arguments parse_arguments(const Command& command, std::vector<std::string> words);

/// Reads a whole number that is part of a value. `what` starts the message of the Error (invalid_usage).
[[nodiscard]] std::int64_t parse_integer(const std::string& what, const std::string& text, const Range& range);

/// "; did you mean 'name'?" for the name that starts most like a mistyped word, or nothing.
[[nodiscard]] std::string suggestion(const std::string& word, const std::vector<std::string>& names);

}  // namespace blindfit::cli
