#pragma once

// Reading and checking a command's words, and its help.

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

/// Refuses, before any work, an output that cannot be written or that would replace an input or another output, and a
/// second use of standard input. Throws Error (io, invalid_usage).
void check_paths(const Command& command, const Arguments& arguments);

/// Throws Error (invalid_usage) if `path` ends like a well-known format that is not among `written`, such as ".svg".
/// `advice` ends the message: it says what the option writes.
void refuse_foreign_ending(std::string_view path, std::initializer_list<std::string_view> written,
                           std::string_view advice);

[[nodiscard]] std::string program_help(const std::vector<Command>& commands);
[[nodiscard]] std::string command_help(const Command& command, bool shows_all = false);

}  // namespace blindfit::cli
