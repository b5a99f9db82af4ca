#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/notes.hpp"
#include "log/csv/columns.hpp"
#include "log/csv/csv_records.hpp"
#include "log/read_log.hpp"

namespace blindfit {

struct CsvLayout {
    CsvRecords rows;  ///< Stands on the header.
    std::vector<std::string> headers;
    std::size_t width = 0;  ///< How many fields each row has.
    Columns columns;
    std::optional<std::size_t> date;  ///< The day, where Columns::time holds the time of day alone.
    Notes notes;
};

/// Whether one of the first rows names a case column and an activity column.
[[nodiscard]] bool has_csv_header(std::string_view text, const LogOptions& options);

/// Finds the separator, the header below any title rows, and the columns. Throws Error (invalid_log, invalid_usage).
[[nodiscard]] CsvLayout find_layout(std::string_view text, const std::string& name, const LogOptions& options);

}  // namespace blindfit
