#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "log/read_log.hpp"

namespace blindfit {

/// Which column holds what, as positions in the header.
struct Columns {
    std::size_t case_id = 0;
    std::size_t activity = 0;
    std::optional<std::size_t> time;
    std::optional<std::size_t> lifecycle;
    std::optional<std::size_t> sorting;  ///< Orders events of equal time.
    std::vector<std::size_t> kept;       ///< One for each of LogOptions::kept_columns.
};

/// Picks columns by the options, else by their usual names.
/// Throws Error (invalid_log, invalid_usage), listing the headers. `line` is the header's, or 0.
[[nodiscard]] Columns choose_columns(std::span<const std::string> headers, const LogOptions& options,
                                     const std::string& name, std::size_t line = 0);

/// How many of the two columns that every log needs, case and activity, are among `headers`.
[[nodiscard]] int count_needed_columns(std::span<const std::string> headers, const LogOptions& options);

}  // namespace blindfit
