#pragma once

#include <string>
#include <vector>

#include "cli/shell/command.hpp"

namespace blindfit::cli {

/// Reads the words after the command's name, and checks them against its declarations unless they ask for help.
/// Throws Error (invalid_usage).
[[nodiscard]] Arguments parse_arguments(const Command& command, std::vector<std::string> words);

/// "; did you mean 'name'?" for the name that starts most like a mistyped word, or nothing.
[[nodiscard]] std::string suggestion(const std::string& word, const std::vector<std::string>& names);

}  // namespace blindfit::cli
