#pragma once

#include <optional>
#include <string>
#include <vector>

#include "log/log_builder.hpp"
#include "log/table/layout.hpp"
#include "log/time/time_column.hpp"

namespace blindfit {

/// Turns the rows of one table into events. Every call may throw Error.
class TableReader {
public:
    /// Chooses the columns, and loads the table. Both arguments must outlive this object.
    TableReader(Table& table, const LogOptions& options);

    [[nodiscard]] const TableHead& head() const { return table_.head(); }
    [[nodiscard]] OrderRules order_rules() const;

    [[nodiscard]] bool needs_date_order() const { return times_ && times_->needs_date_order(); }
    [[nodiscard]] const std::string& time_header() const;

    /// The values that the order of day and month matters to. False if `visit` ended the walk.
    bool visit_times_and_starts(const TimeVisitor& visit);

    void read(const DateReading& dates, LogBuilder& builder);

private:
    using Problem = std::optional<Message>;

    [[nodiscard]] std::string_view time_text(const TableRow& row);
    [[nodiscard]] std::string_view start_text(const TableRow& row);
    [[nodiscard]] bool repeats_header(const TableRow& row) const;
    [[nodiscard]] Problem read_event(const TableRow& row, LogEvent& event);
    [[nodiscard]] Problem read_rank(const TableRow& row, LogEvent& event);
    [[nodiscard]] Problem read_time(const TableRow& row, LogEvent& event);
    [[nodiscard]] Problem read_start(const TableRow& row, LogEvent& event);
    void read_row(const TableRow& row, LogBuilder& builder);
    void report(LogBuilder& builder) const;

    Table& table_;
    const LogOptions& options_;
    Layout layout_;
    std::vector<std::size_t> roles_;
    std::optional<TimeColumn> times_;
    std::string time_buffer_;
    std::string start_buffer_;
    std::size_t rows_ = 0;
    std::size_t bad_rows_ = 0;
    std::size_t unranked_rows_ = 0;
    std::size_t repeated_headers_ = 0;
    RowTally rounded_ids_;
    RowTally missing_ids_;
    RowTally totals_;
    RowTally unread_starts_;
    std::string first_problem_;
};

}  // namespace blindfit
