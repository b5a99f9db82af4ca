#pragma once

#include <string>
#include <string_view>

#include "log/read_log.hpp"

namespace blindfit {

/// Reads a table of one event to a row from valid UTF-8 text.
[[nodiscard]] EventLog read_csv(std::string_view text, const std::string& name, const LogOptions& options);

}  // namespace blindfit
