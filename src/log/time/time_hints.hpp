#pragma once

#include "log/table/sample.hpp"

namespace blindfit {

/// Settles Layout::time from the first rows: finds it where no header names it, joins a day to its time of day, and
/// warns of times that go unused. Throws Error (invalid_log) if several columns could be meant.
void settle_time(const Sample& sample, const LogOptions& options, Layout& layout);

/// How to read the starts in `column`, whose day may be in another.
[[nodiscard]] TimeCells start_cells(const Sample& sample, std::size_t column, const TimeCells& time);

}  // namespace blindfit
