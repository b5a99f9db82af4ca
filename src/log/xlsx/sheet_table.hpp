#pragma once

#include <memory>

#include "blindfit/options.hpp"
#include "input/zip.hpp"
#include "log/table/table.hpp"

namespace blindfit::xlsx {

/// The log's sheet of a workbook. It is streamed once, and only the columns in use are held.
/// Throws Error (invalid_log, invalid_usage, limit_exceeded, cancelled).
[[nodiscard]] std::unique_ptr<Table> open_sheet(std::unique_ptr<ZipArchive> archive, const LogOptions& options);

}  // namespace blindfit::xlsx
