#pragma once

#include <string>

#include "input/source.hpp"
#include "log/log_builder.hpp"

namespace blindfit {

/// Adds the traces of XES in UTF-8, to its end. Any other XML document is refused by its kind.
void read_xes(PeekedSource& text, const std::string& name, const LogOptions& options, LogBuilder& builder);

}  // namespace blindfit
