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
#include "log/read_log.hpp"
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
void read_tables(std::span<const std::unique_ptr<Table>> tables, const LogOptions& options, const LogContext& context,
                 LogBuilder& builder);

struct ZippedLog {
    std::vector<std::string> members;  ///< One file, or else .dat traces in natural order.
    std::vector<std::string> others;   ///< Such as a README.
};

/// Finds the one log in an archive that is no workbook, by the names of its files.
/// Throws Error (invalid_log) if there is none or several, and for an OpenDocument file.
[[nodiscard]] ZippedLog find_zipped_log(const ZipArchive& archive);

/// In lower case, and before any ".gz".
[[nodiscard]] std::string extension_of(const std::string& path);

[[nodiscard]] inline bool has_trace_name(const std::string& path) {
    return extension_of(path) == ".dat";
}

/// Whether text that has no CSV header is to be read as one trace. Any text could be, so here the name counts too.
[[nodiscard]] bool is_trace_file(std::string_view text, const std::string& name, const LogOptions& options);

/// The .dat files of a folder, in natural order. Throws Error (io, invalid_log).
[[nodiscard]] std::vector<std::string> list_traces(const std::string& folder);

/// Begins the file for add_trace. `name` is that of a folder or an archive of `count` traces, or else of a single
/// trace.
void begin_traces(const std::string& name, std::optional<std::size_t> count, const LogOptions& options,
                  LogBuilder& builder);

/// Adds valid UTF-8 text of one activity to a line, as a case that is named after its file.
void add_trace(std::string_view text, const std::string& file, LogBuilder& builder);

/// As add_trace, for one of several files, which is refused unless it is a trace.
void read_trace(Input& input, const std::string& file, const LogOptions& options, LogBuilder& builder);

}  // namespace blindfit
