#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "blindfit/options.hpp"
#include "core/notes.hpp"
#include "log/table/table.hpp"
#include "log/time/time_column.hpp"

namespace blindfit {

struct EngineForm;

/// A column that is not used, and might order the events. The log is refused if that would change a trace.
struct Rival {
    /// The first two count only among events that tie.
    enum Kind : std::uint8_t { finer_time, numbers, other_days, zones };
    std::size_t column = 0;
    Kind kind = finer_time;
};

/// Which column of a table holds what, as positions in the header.
struct Layout {
    std::size_t case_id = 0;
    std::size_t activity = 0;
    std::optional<TimeCells> time;
    std::optional<TimeCells> start;   ///< Orders events of equal time.
    std::optional<std::size_t> rank;  ///< Numbers that order events of equal time.
    std::optional<std::size_t> lifecycle;
    const EngineForm* engine = nullptr;      ///< It knows what the values of `lifecycle` mean.
    std::optional<std::size_t> kind;         ///< BPMN's type of each row.
    std::optional<std::size_t> start_order;  ///< Numbers that order equal starts.
    std::optional<Rival> rival;
    std::vector<std::size_t> kept;  ///< One for each of LogOptions::kept_columns.
    bool start_is_guess = true;     ///< If so, a start that cannot be read is no fault.
    bool rank_is_guess = false;
    bool time_is_completion = false;  ///< If so, a row with a start and no time is work that still runs.
    Notes notes;

    /// The columns that decide the traces, which leaves out the kept ones. One may be listed twice.
    [[nodiscard]] std::vector<std::size_t> roles() const;
};

/// Chooses the columns by the options, else by their headers, else by their values, and loads the table.
/// Throws Error (invalid_log, invalid_usage).
[[nodiscard]] Layout find_layout(Table& table, const LogOptions& options);

}  // namespace blindfit
