#pragma once

#include "input/encoding.hpp"
#include "log/log_builder.hpp"

namespace blindfit {

/// Adds the traces of XES, to its end. Any other XML document is refused by its kind.
void read_xes(TextFile& text, const LogOptions& options, LogBuilder& builder);

}  // namespace blindfit
