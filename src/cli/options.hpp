#pragma once

// The table of options, as flags.

#include "cli/shell/command.hpp"
#include "model/read_model.hpp"

namespace blindfit::cli {

/// The flags of a group, less those named.
[[nodiscard]] OptionGroup flags_of(Group group, const std::vector<std::string>& without = {});

/// Reads the flags of these groups, and --model. Throws Error (invalid_usage), and as the reader of --activity-map
/// does.
[[nodiscard]] Settings settings_from(const Arguments& arguments, std::initializer_list<Group> groups);

/// Reads a model, with Ctrl-C ending the process at once, and tells the reader's notes.
[[nodiscard]] Model load_model(const Net& net, const Console& console);

/// The positional argument LOG, and the files that it names.
[[nodiscard]] Option log_argument();
[[nodiscard]] std::vector<File> log_files(const Arguments& arguments);

}  // namespace blindfit::cli
