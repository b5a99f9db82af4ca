#pragma once

#include "cli/shell/command.hpp"

namespace blindfit::cli {

/// Refuses, before any work, an output that cannot be written or that would replace an input or another output, and a
/// second use of standard input. Throws Error (io, invalid_usage).
void check_paths(const Command& command, const Arguments& arguments);

}  // namespace blindfit::cli
