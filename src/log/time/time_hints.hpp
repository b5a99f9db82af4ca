#pragma once

#include "log/table/sample.hpp"

namespace blindfit {

/// Settles Layout::time from the first rows: finds it where no header names it, joins a day to its time of day, and
/// warns of times that go unused. Throws Error (invalid_log) if several columns could be meant.
void settle_time(const Sample& sample, const LogOptions& options, Layout& layout);

/// How to read the starts in `column`, whose day may be in another.
[[nodiscard]] TimeCells start_cells(const Sample& sample, std::size_t column, const TimeCells& time);

// What the other columns of a table say against its column of times.

/// For a time in one column that cannot be the events' own, as it is the same throughout each case or has one day in
/// every row: turns to the column that tells more, or names it, with a warning.
void weigh_rival_times(const Sample& sample, const LogOptions& options, Layout& layout);

/// Looks for parts of Layout::time in columns of their own: AM or PM, a zone, parts of a second. Joins what is sure to
/// belong to it, and warns of the rest.
void find_time_parts(const Sample& sample, const LogOptions& options, Layout& layout);

}  // namespace blindfit
