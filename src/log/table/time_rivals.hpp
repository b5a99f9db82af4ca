#pragma once

#include "log/table/sample.hpp"

namespace blindfit {

/// For a time in one column that cannot be the events' own, as it is the same throughout each case or has one day in
/// every row: turns to the column that tells more, or names it, with a warning.
void weigh_rival_times(const Sample& sample, const LogOptions& options, Layout& layout);

}  // namespace blindfit
