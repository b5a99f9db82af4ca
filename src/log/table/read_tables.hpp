#pragma once

#include <memory>
#include <span>

#include "log/log_builder.hpp"
#include "log/table/table.hpp"

namespace blindfit {

/// Adds the rows of tables, one event to a row. Each table has its own columns, but all share their cases and the
/// order of day and month in their dates. Throws Error (invalid_log, invalid_usage, limit_exceeded, cancelled).
void read_tables(std::span<const std::unique_ptr<Table>> tables, const LogOptions& options, LogBuilder& builder);

}  // namespace blindfit
