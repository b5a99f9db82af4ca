#pragma once

#include <vector>

#include "cli/shell/command.hpp"

namespace blindfit::cli {

/// Every command, in the order of the help, with the options that all of them take.
[[nodiscard]] std::vector<Command> all_commands();

// Each is defined in the file of its name.
[[nodiscard]] Command check_command();
[[nodiscard]] Command inspect_command();
[[nodiscard]] Command report_command();
[[nodiscard]] Command serve_command();
[[nodiscard]] Command init_command();
[[nodiscard]] Command clients_command();
[[nodiscard]] Command renew_command();
[[nodiscard]] Command shape_command();
[[nodiscard]] Command describe_command();
[[nodiscard]] Command keygen_command();
[[nodiscard]] Command encrypt_command();
[[nodiscard]] Command evaluate_command();
[[nodiscard]] Command decrypt_command();
[[nodiscard]] Command completion_command();

}  // namespace blindfit::cli
