#pragma once

#include "log/table/sample.hpp"

// What the other columns of a table say against its column of times.
namespace blindfit {

/// For a time in one column that cannot be the events' own, as it is the same throughout each case or has one day in
/// every row: turns to the column that tells more, or names it, with a warning.
void weigh_rival_times(const Sample& sample, const LogOptions& options, Layout& layout);

/// Looks for parts of Layout::time in columns of their own: AM or PM, a zone, parts of a second. Joins what is sure to
/// belong to it, and warns of the rest.
void find_time_parts(const Sample& sample, const LogOptions& options, Layout& layout);

}  // namespace blindfit
