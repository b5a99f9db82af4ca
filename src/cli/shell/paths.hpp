#pragma once

#include "cli/shell/command.hpp"

namespace blindfit::cli {

/// Refuses, before any work, an output that cannot be written or that would replace an input or another output, and a
/// second use of standard input. Throws Error (io, invalid_usage).
void check_paths(const Command& command, const Arguments& arguments);

/// Throws Error (invalid_usage) if `path` ends like a well-known format that is not among `written`, such as ".svg".
/// `advice` ends the message: it says what the option writes.
void refuse_foreign_ending(std::string_view path, std::initializer_list<std::string_view> written,
                           std::string_view advice);

}  // namespace blindfit::cli
