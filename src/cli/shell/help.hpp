#pragma once

#include <string>
#include <vector>

#include "cli/shell/command.hpp"

namespace blindfit::cli {

[[nodiscard]] std::string program_help(const std::vector<Command>& commands);
[[nodiscard]] std::string command_help(const Command& command, bool shows_all = false);

}  // namespace blindfit::cli
