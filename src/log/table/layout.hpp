#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

#include "blindfit/options.hpp"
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
    bool start_is_end = false;      ///< Of a state, whose time is its start.
    bool may_hold_states = false;   ///< As in OrderRules.
    bool rank_is_guess = false;
    bool time_is_completion = false;  ///< If so, a row with a start and no time is work that still runs.
    Notes notes;

    /// Whether the column has a part in the traces, which a kept one has not.
    [[nodiscard]] bool uses(std::size_t column) const;
};

/// Chooses the columns by the options, else by their headers, else by their values, and loads the table.
/// Throws Error (invalid_log, invalid_usage).
[[nodiscard]] Layout find_layout(Table& table, const LogOptions& options);

// What the headers of a table say of its columns.

/// Picks columns by the options, else by their usual names.
/// Throws Error (invalid_log, invalid_usage), listing the headers.
[[nodiscard]] Layout choose_columns(const TableHead& head, const LogOptions& options);

/// The column with the first of these folded `names` that any has.
[[nodiscard]] std::optional<std::size_t> find_header(std::span<const std::string> headers, std::string_view names);
[[nodiscard]] bool has_word(std::string_view header, std::string_view listed);
/// Numbers aside.
[[nodiscard]] bool has_only_words(std::string_view header, std::string_view listed);

/// Finds the header below any titles. It is the first row that names a case and an activity, unless that names no time
/// and one of the next few does. Failing that, it is the first of the widest rows, for a message.
struct HeaderSearch {
    std::pair<int, std::size_t> likeness;  ///< Of the best row: the needed columns that it names, and its cells.
    std::size_t titles = 0;                ///< The rows above it that hold anything.
    std::size_t end = 100;                 ///< With this many above it, a row need not be offered.

    /// Says whether the row is the best so far.
    bool offer(std::span<const std::string> cells, std::size_t rows_above, const LogOptions& options);
    [[nodiscard]] bool is_recognised() const { return likeness.first == 2; }
};

/// Of a time that was only intended, such as "Planned Start" or "Due Date".
[[nodiscard]] bool names_plan(std::string_view header);
/// Of a start that may not be the event's, such as "Shift Start".
[[nodiscard]] bool names_start_vaguely(std::string_view header);
[[nodiscard]] bool names_completion(std::string_view header);
[[nodiscard]] bool names_day(std::string_view header);
/// A duration looks like a time of day, so only the header can tell them apart.
[[nodiscard]] bool names_time_of_day(std::string_view header);
/// Of a day and its time of day, as "End Date" and "End Time" or ERDAT and ERZET are.
[[nodiscard]] bool are_twin_headers(std::string_view day_header, std::string_view clock_header);

/// The columns whose names are those of an event's start, the likeliest first.
[[nodiscard]] std::vector<std::size_t> start_columns(std::span<const std::string> headers);

/// Whether a header is one for the order of events: plainly, as "Sequence" is, or only perhaps, as "Order" is.
/// A serial, such as "id", numbers the rows, perhaps in the order of their events.
enum class RankName { none, serial, vague, plain };
[[nodiscard]] RankName rank_name(std::string_view header);

}  // namespace blindfit
