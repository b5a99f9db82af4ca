#pragma once

#include "blindfit/options.hpp"
#include "log/table/table.hpp"
#include "log/xlsx/workbook.hpp"

namespace blindfit::xlsx {

struct ChosenSheet {
    SheetEntry sheet;
    TableHead head;
};

/// The sheet that the options name, or else the one visible sheet with the header of a log.
/// Throws Error (invalid_log, invalid_usage), listing the sheets.
[[nodiscard]] ChosenSheet choose_sheet(const Workbook& book, const LogOptions& options);

}  // namespace blindfit::xlsx
