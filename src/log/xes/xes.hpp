#pragma once

#include <string>

#include "input/source.hpp"
#include "log/read_log.hpp"

namespace blindfit {

/// Reads XES from UTF-8 text, to its end. Any other XML document is refused by its kind.
[[nodiscard]] EventLog read_xes(PeekedSource& text, const std::string& name, const LogOptions& options);

}  // namespace blindfit
