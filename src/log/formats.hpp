#pragma once

// One reader for each format of log.

#include <memory>
#include <span>
#include <string>
#include <vector>

#include "blindfit/options.hpp"
#include "input/encoding.hpp"
#include "input/zip.hpp"
#include "log/log_builder.hpp"
#include "log/table/table.hpp"

namespace blindfit {

/// Adds the traces of XES, to its end. Any other XML document is refused by its kind.
void read_xes(TextFile& text, const LogOptions& options, LogBuilder& builder);

/// Whether one of the first rows names a case column and an activity column. Throws Error (invalid_usage).
[[nodiscard]] bool has_log_header(std::string_view text, const LogOptions& options);

/// The table in valid UTF-8 text, whose decoding gave `notes`. Throws Error (invalid_log, invalid_usage).
[[nodiscard]] std::unique_ptr<Table> open_csv(std::string text, const std::string& name, Notes notes,
                                              const LogOptions& options);

namespace xlsx {

/// The log's sheet of a workbook. It is streamed once, and only the columns in use are held.
/// Throws Error (invalid_log, invalid_usage, limit_exceeded, cancelled).
[[nodiscard]] std::unique_ptr<Table> open_sheet(std::unique_ptr<ZipArchive> archive, const LogOptions& options);

}  // namespace xlsx

/// Adds the rows of tables, one event to a row. Each table has its own columns, but all share their cases and the
/// order of day and month in their dates. Throws Error (invalid_log, invalid_usage, limit_exceeded, cancelled).
void read_tables(std::span<const std::unique_ptr<Table>> tables, const LogOptions& options, LogBuilder& builder);

struct ZippedLog {
    std::vector<std::string> members;  ///< One file, or else .dat traces in natural order.
    std::vector<std::string> others;   ///< Such as a README.
};

/// Finds the one log in an archive that is no workbook, by the names of its files.
/// Throws Error (invalid_log) if there is none or several, and for an OpenDocument file.
[[nodiscard]] ZippedLog find_zipped_log(const ZipArchive& archive);

}  // namespace blindfit
