#pragma once

#include <cstddef>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "log/table/layout.hpp"

namespace blindfit {

/// Asks about whole columns, and reads only as far as the answer needs. Missing values do not count, nor do rows that
/// are no events.
class Survey {
public:
    using Positions = std::vector<std::size_t>;
    using Test = std::function<bool(std::string_view)>;

    /// `layout` says which columns have a role, and may go on changing.
    Survey(Table& table, const Layout& layout) : table_(table), layout_(layout) {}

    [[nodiscard]] const TableHead& head() const { return table_.head(); }
    [[nodiscard]] const std::string& header(std::size_t column) const { return head().headers[column]; }

    [[nodiscard]] bool any_row(const std::function<bool(const TableRow&)>& passes) const;
    [[nodiscard]] bool any(std::size_t column, const Test& passes) const;
    /// False for a column with no values.
    [[nodiscard]] bool all(std::size_t column, const Test& passes) const;
    /// Whether some case has two values.
    [[nodiscard]] bool changes(std::size_t column) const;

    /// The columns that have no role yet, and whose headers pass.
    [[nodiscard]] Positions named(const Test& passes) const;
    /// Those in which at least half of the values pass. A clear lead either way settles it.
    [[nodiscard]] Positions mostly(Positions columns, const Test& passes) const;

    [[nodiscard]] std::string names_of(const Positions& columns) const;  ///< The headers, quoted.

private:
    Table& table_;
    const Layout& layout_;
    mutable Positions empty_;  ///< Only a whole walk shows a column to be so, and one is enough.
};

// What a table that was made for reading has beside its events.

[[nodiscard]] bool repeats_header(const TableRow& row, const TableHead& head, const Layout& layout);

/// Whether a row is a rule, or one of totals or units.
[[nodiscard]] bool is_trimming(const TableRow& row, const TableHead& head, const Layout& layout);

/// Whether a bad row reads as a footer's or a title's text, and not as a damaged event. It `stands_apart` below a gap,
/// a rule or another such line.
[[nodiscard]] bool is_remark(const TableRow& row, const Layout& layout, bool stands_apart);

// Which columns hold an event's time. What the file decides is read, and what it leaves open becomes the rival.

/// Finds the time where no header names it, and joins a day to its time of day.
/// Throws Error (invalid_log) if several columns could be meant.
void find_time(const Survey& survey, const LogOptions& options, Layout& layout);

/// How to read the starts in `column`, whose day may be in another.
[[nodiscard]] TimeCells start_cells(const Survey& survey, std::size_t column, const TimeCells& time);

/// Once all else has its role: looks for AM and PM, and for a column that may tell more than the time does.
void weigh_other_times(const Survey& survey, const LogOptions& options, Layout& layout);

// What is known of the histories that workflow engines write.

/// One form of an engine's history. All but its name are lists, of values or of headers' ends, as fold_name gives them.
struct EngineForm {
    std::string_view name;
    std::string_view outcome;  ///< The column that says how work ended.
    std::string_view marks;    ///< Where that is an everyday word: headers that show the form, as BPMN's types do too.
    std::string_view completed, started, cancelled, other;  ///< "none" is a missing value, and "*" any not listed.

    /// "complete", "start", "cancelled" or "other". Empty for a value that the engine does not write.
    [[nodiscard]] std::string_view lifecycle(std::string_view value) const;
};

/// The engines' own headers for a case and an activity, the best first.
inline constexpr std::string_view engines_case_names = "procinstid processinstancekey workflowinstancekey";
inline constexpr std::string_view engines_activity_names = "elementname flownodename elementid flownodeid actid";
/// Beside one of these, the column "name" is the activity.
inline constexpr std::string_view engines_task_marks = "taskdefkey taskdefinitionkey";

/// Sets the layout's `engine` with its lifecycle, `kind` and `start_order`.
void find_engine(const Survey& survey, const LogOptions& options, Layout& layout);

/// An event or a subprocess is an activity in some models. A gateway, a flow or a wrapper never is.
enum class NodeKind { task, event, other };
[[nodiscard]] NodeKind node_kind(std::string_view type);

}  // namespace blindfit
