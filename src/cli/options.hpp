#pragma once

// Option groups that several commands share. Each `*_from` reads its group, and throws Error (invalid_usage).

#include "check/check.hpp"
#include "cli/shell/command.hpp"
#include "log/read_log.hpp"
#include "model/read_model.hpp"
#include "replay/compile.hpp"

namespace blindfit::cli {

[[nodiscard]] OptionGroup log_options();
[[nodiscard]] LogOptions log_options_from(const Arguments& arguments);

[[nodiscard]] OptionGroup model_options();
[[nodiscard]] ModelOptions model_options_from(const Arguments& arguments);

/// The model owner's choices. The caller sets CompileOptions::tuning.
[[nodiscard]] OptionGroup compile_options();
[[nodiscard]] CompileOptions compile_options_from(const Arguments& arguments);

/// The log owner's choices. The options of log, model and compiler that were given are recorded for the evidence.
[[nodiscard]] OptionGroup check_options();
[[nodiscard]] CheckOptions check_options_from(const Arguments& arguments);

/// Splits each value of --end-activities at its commas, unless the whole value is an activity of the log.
void split_end_activities(CheckOptions& options, const EventLog& log);

/// Reads the log, with Ctrl-C ending the process at once, and tells the reader's notes.
[[nodiscard]] EventLog load_log(const std::string& path, const LogOptions& options, const Console& console);

/// As load_log, for a model.
[[nodiscard]] Model load_model(const std::string& path, const Arguments& arguments, const Console& console);

}  // namespace blindfit::cli
