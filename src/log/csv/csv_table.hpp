#pragma once

#include <memory>
#include <string>

#include "blindfit/options.hpp"
#include "log/table/table.hpp"

namespace blindfit {

/// The table in valid UTF-8 text, whose decoding gave `notes`. Throws Error (invalid_log, invalid_usage).
[[nodiscard]] std::unique_ptr<Table> open_csv(std::string text, const std::string& name, Notes notes,
                                              const LogOptions& options);

}  // namespace blindfit
