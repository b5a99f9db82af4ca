#include "log/csv/csv.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "core/text.hpp"
#include "input/scan.hpp"
#include "log/csv/csv_layout.hpp"
#include "log/log_builder.hpp"
#include "log/messages.hpp"
#include "log/time/time_column.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

using Row = std::span<const std::string_view>;

std::optional<double> parse_rank(std::string_view text) {
    std::string number(text);
    std::ranges::replace(number, ',', '.');
    double rank = 0;
    const char* end = number.data() + number.size();
    const auto result = std::from_chars(number.data(), end, rank);
    const bool sound = text.empty() || (result.ec == std::errc() && result.ptr == end && std::isfinite(rank));
    return sound ? std::optional(rank) : std::nullopt;
}

bool is_blank(std::string_view text) {
    return text.empty() || ((text[0] & 0x80) != 0 && normalise_label(text).empty());
}

std::string with_zeros_for_digits(std::string_view text) {
    std::string shape(text);
    std::ranges::replace_if(
        shape, [](char c) { return c >= '0' && c <= '9'; }, '0');
    return shape;
}

/// Such as 1.23457E+11, which is what a spreadsheet leaves of a long number.
bool is_rounded_number(std::string_view id) {
    const std::size_t mark = id.find("E+");
    return mark != std::string_view::npos && (mark == 1 || (mark > 2 && (id[1] == '.' || id[1] == ','))) &&
           parse_rank(id);
}

/// Whether a quoted field holds a whole row, or the end of its own row and the start of another.
bool swallows_rows(const CsvRecords& record) {
    const Row row = record.fields();
    const auto separators = [&](std::string_view line) {
        return static_cast<std::size_t>(std::ranges::count(line, record.separator()));
    };
    for (std::size_t column = 0; column < row.size(); ++column) {
        std::string_view rest = row[column];
        const bool ends_own_row = column + separators(take_line(rest)) == row.size() - 1;
        while (!rest.empty()) {
            const std::size_t count = separators(take_line(rest));
            if (count == row.size() - 1 || (rest.empty() && ends_own_row && count == column)) {
                return true;
            }
        }
    }
    return false;
}

/// Rows with one kind of doubt.
struct DoubtfulRows {
    std::size_t count = 0;
    std::size_t first_line = 0;

    void add(std::size_t line) { first_line = count++ == 0 ? line : first_line; }
};

class CsvReader {
public:
    CsvReader(std::string_view text, const std::string& name, const LogOptions& options)
        : name_(name),
          options_(options),
          layout_(find_layout(text, name, options)),
          columns_(layout_.columns),
          builder_(name, layout_.rows.separator() == '\t' ? "TSV" : "CSV", options),
          ends_in_mid_line_(!text.ends_with('\n') && !text.ends_with('\r')) {}

    EventLog read() && {
        builder_.add_notes(layout_.notes);
        if (columns_.time) {
            times_.emplace([this](const TimeVisitor& visit) { visit_times(visit); }, name_,
                           layout_.headers[layout_.date.value_or(*columns_.time)], options_);
            builder_.add_notes(times_->notes());
        }
        if ((options_.from || options_.to) && !(times_ && times_->holds_dates())) {
            refuse_log(name_, 0, "--from and --to need a column of dates; name one with --timestamp-column");
        }
        for (CsvRecords rows = layout_.rows; rows.next();) {
            rows.require_sound(name_);
            read_row(rows);
        }
        report_on_rows();
        if (ends_in_mid_line_) {
            doubt_the_end();
        }
        const bool ordered = columns_.time || columns_.sorting;
        return std::move(builder_).finish(ordered ? EventOrder::by_time : EventOrder::as_given);
    }

private:
    /// A column past the row's end is a nameless one that only the header has.
    static std::string_view cell(Row row, std::size_t column) {
        return column < row.size() ? trimmed(row[column]) : "";
    }

    std::string_view time_text(Row row) {
        if (!layout_.date) {
            return cell(row, *columns_.time);
        }
        joined_time_ = fmt::format("{} {}", without_midnight(cell(row, *layout_.date)), cell(row, *columns_.time));
        return joined_time_;
    }

    void visit_times(const TimeVisitor& visit) {
        for (CsvRecords rows = layout_.rows; rows.next();) {
            throw_if_stopped(options_.stop);
            const Row row = rows.fields();
            if (row.size() == layout_.width && !visit(cell(row, columns_.case_id), time_text(row))) {
                return;
            }
        }
    }

    [[nodiscard]] std::string column_name(std::size_t column) const {
        return fmt::format("column {} ({})", column + 1, quote(layout_.headers[column]));
    }

    /// Fills `event`, or says what is wrong with the row.
    std::optional<std::string> read_event(Row row, LogEvent& event) {
        if (row.size() != layout_.width) {
            return fmt::format("the row has {} where {} are expected; look for a missing or unquoted separator",
                               counted(row.size(), "field"), layout_.width);
        }
        for (std::size_t extra = layout_.headers.size(); extra < row.size(); ++extra) {
            if (!cell(row, extra).empty()) {
                return fmt::format("column {} has a value but no header; look for an unquoted separator", extra + 1);
            }
        }
        for (const std::size_t column : {columns_.case_id, columns_.activity}) {
            if (is_blank(cell(row, column))) {
                return fmt::format("{} is empty; fill it in", column_name(column));
            }
        }
        event.activity = row[columns_.activity];
        event.lifecycle = columns_.lifecycle ? cell(row, *columns_.lifecycle) : "";
        if (columns_.sorting) {
            const auto rank = parse_rank(cell(row, *columns_.sorting));
            if (!rank) {
                return fmt::format("{} holds {}, which is no number; mend it", column_name(*columns_.sorting),
                                   quote(cell(row, *columns_.sorting)));
            }
            unranked_rows_ += cell(row, *columns_.sorting).empty() ? 1 : 0;
            event.rank = *rank;
            event.time = Instant();
        }
        return times_ ? read_time(row, event) : std::nullopt;
    }

    std::optional<std::string> read_time(Row row, LogEvent& event) {
        if (cell(row, *columns_.time).empty()) {
            return fmt::format("{} is empty; fill it in, choose another with --timestamp-column",
                               column_name(*columns_.time));
        }
        event.time = times_->read(time_text(row));
        if (!event.time) {
            return fmt::format("{} holds {}, which is not {}; mend it, give --timestamp-format",
                               column_name(*columns_.time), quote(time_text(row)), times_->expectation());
        }
        return std::nullopt;
    }

    void read_row(const CsvRecords& record) {
        throw_if_stopped(options_.stop);
        const Row row = record.fields();
        if (std::ranges::equal(row, layout_.headers, {}, trimmed)) {
            ++repeated_headers_;
            return;
        }
        ++rows_;
        if (record.spans_lines() && swallows_rows(record)) {
            swallowing_.add(record.line());
        }
        LogEvent event;
        if (const auto problem = read_event(row, event)) {
            if (!options_.skip_bad_rows) {
                refuse_log(name_, record.line(), *problem + ", or drop such rows with --skip-bad-rows");
            }
            if (bad_rows_++ == 0) {
                first_problem_ = fmt::format("line {}: {}", record.line(), problem->substr(0, problem->rfind(';')));
            }
            return;
        }
        if (is_rounded_number(cell(row, columns_.case_id))) {
            rounded_ids_.add(record.line());
        }
        builder_.set_line(record.line());
        const CaseHandle owner = builder_.case_named(row[columns_.case_id]);
        builder_.add_event(owner, event);
        for (std::size_t kept = 0; kept < columns_.kept.size(); ++kept) {
            builder_.set_attribute(owner, kept, cell(row, columns_.kept[kept]));
        }
    }

    /// A table does not mark its end. A cut in the last column leaves a full row, and "2024-03-1" is still a date.
    void doubt_the_end() {
        if (columns_.time == layout_.width - 1 && !options_.skip_bad_rows) {
            std::string last;
            std::string before;  // The shortest of the others.
            visit_times([&](std::string_view, std::string_view time) {
                if (!last.empty() && (before.empty() || last.size() < before.size())) {
                    before = last;
                }
                last = time;
                return true;
            });
            if (last.size() < before.size() && before.find(':') != std::string::npos &&
                with_zeros_for_digits(before).starts_with(with_zeros_for_digits(last))) {
                refuse_log(name_, 0,
                           fmt::format("the file stops inside its last time, {}, so it is cut short; download or "
                                       "export it again, or end the line if the time is whole",
                                       quote(last)));
            }
        }
        builder_.note("the last line has no line end; check that the file was not cut short");
    }

    void report_on_rows() {
        if (rows_ == 0) {
            refuse_log(name_, 0,
                       "the table has a header but no rows, so there is no fitness to report; export it again");
        }
        if (bad_rows_ == rows_) {
            refuse_log(name_, 0, fmt::format("every row is bad, so none is left; begin with {}", first_problem_));
        }
        if (bad_rows_ > 0) {
            builder_.warn(
                fmt::format("skipped {} of {} rows as bad; the first is {}", bad_rows_, rows_, first_problem_));
        }
        if (rounded_ids_.count > 0) {
            builder_.warn(fmt::format(
                "{} holds a rounded number such as 1.23457E+11 in {}, first on line {}, so "
                "different cases may have merged; export the log again with the ids as text",
                column_name(columns_.case_id), counted(rounded_ids_.count, "row"), rounded_ids_.first_line));
        }
        if (swallowing_.count > 0) {
            builder_.warn(
                fmt::format("a quoted field holds what looks like further rows in {}, first on line {}, and "
                            "those are not read as events; look for a stray quote",
                            counted(swallowing_.count, "row"), swallowing_.first_line));
        }
        if (unranked_rows_ > 0) {
            builder_.warn(fmt::format("{} is empty in {}, and counts as 0 there", column_name(*columns_.sorting),
                                      counted(unranked_rows_, "row")));
        }
        if (repeated_headers_ > 0) {
            builder_.note(fmt::format("skipped {} of the header", counted(repeated_headers_, "repeat")));
        }
    }

    const std::string& name_;
    const LogOptions& options_;
    CsvLayout layout_;
    const Columns& columns_;
    LogBuilder builder_;
    bool ends_in_mid_line_;
    std::optional<TimeColumn> times_;
    std::string joined_time_;
    std::size_t rows_ = 0;
    std::size_t bad_rows_ = 0;
    std::size_t unranked_rows_ = 0;
    std::size_t repeated_headers_ = 0;
    DoubtfulRows rounded_ids_;
    DoubtfulRows swallowing_;
    std::string first_problem_;
};

}  // namespace

EventLog read_csv(std::string_view text, const std::string& name, const LogOptions& options) {
    if (options.classifier) {
        refuse_log(name, 0, "--classifier is for XES; choose a table's activity with --activity-column",
                   ErrorCode::invalid_usage);
    }
    return CsvReader(text, name, options).read();
}

}  // namespace blindfit
