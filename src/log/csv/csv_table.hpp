#pragma once

#include <memory>
#include <string>

#include "blindfit/options.hpp"
#include "log/table/table.hpp"

namespace blindfit {

/// Whether one of the first rows names a case column and an activity column. Throws Error (invalid_usage).
[[nodiscard]] bool has_log_header(std::string_view text, const LogOptions& options);

/// The table in valid UTF-8 text, whose decoding gave `notes`. Throws Error (invalid_log, invalid_usage).
[[nodiscard]] std::unique_ptr<Table> open_csv(std::string text, const std::string& name, Notes notes,
                                              const LogOptions& options);

}  // namespace blindfit
