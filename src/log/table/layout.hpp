#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "blindfit/options.hpp"
#include "core/notes.hpp"
#include "log/table/table.hpp"
#include "log/time/time_cells.hpp"

namespace blindfit {

/// Which column of a table holds what, as positions in the header.
struct Layout {
    std::size_t case_id = 0;
    std::size_t activity = 0;
    std::optional<TimeCells> time;
    std::optional<TimeCells> start;   ///< Orders events of equal time.
    std::optional<std::size_t> rank;  ///< Numbers that order events of equal time.
    std::optional<std::size_t> lifecycle;
    std::vector<std::size_t> kept;  ///< One for each of LogOptions::kept_columns.
    bool start_is_guess = true;     ///< If so, a start that cannot be read is no fault.
    bool rank_is_guess = false;
    bool time_is_completion = false;  ///< If so, a row with a start and no time is work that still runs.
    Notes notes;

    /// The columns that decide the traces, which leaves out the kept ones. One may be listed twice.
    [[nodiscard]] std::vector<std::size_t> roles() const;
};

/// Chooses the columns by the options, else by their headers, else by their first values.
/// Throws Error (invalid_log, invalid_usage).
[[nodiscard]] Layout find_layout(const TableHead& head, const LogOptions& options);

}  // namespace blindfit
