#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "blindfit/options.hpp"
#include "log/csv/csv_records.hpp"

namespace blindfit {

struct HeaderPlace {
    std::size_t offset = 0;
    std::size_t line = 1;
    char separator = ',';
    bool recognised = false;  ///< Whether it names a case column and an activity column.
    std::size_t titles = 0;   ///< Lines above it that hold anything.
};

/// Finds the separator, and the header below any title rows. Failing a row with both names, the first of the widest
/// rows is the best guess, for a message. Throws Error (invalid_usage).
[[nodiscard]] HeaderPlace locate_header(std::string_view text, const LogOptions& options);

[[nodiscard]] std::vector<std::string> trimmed_fields(const CsvRecords& record);

}  // namespace blindfit
