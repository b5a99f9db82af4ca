#pragma once

#include "log/table/sample.hpp"

namespace blindfit {

/// Looks for parts of Layout::time in columns of their own: AM or PM, a zone, parts of a second. Joins what is sure to
/// belong to it, and warns of the rest.
void find_time_parts(const Sample& sample, const LogOptions& options, Layout& layout);

}  // namespace blindfit
