#include "log/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <deque>
#include <limits>

#include "core/option.hpp"
#include "log/messages.hpp"
#include "log/missing_values.hpp"
#include "log/table/columns.hpp"
#include "log/time/time_column.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

bool is_blank(std::string_view text) {
    return text.empty() || ((text[0] & 0x80) != 0 && normalise_label(text).empty());
}

/// Such as 1.23457E+11, which is what a spreadsheet leaves of a long number.
bool is_rounded_number(std::string_view id) {
    const std::size_t mark = id.find("E+");
    return mark != std::string_view::npos && (mark == 1 || (mark > 2 && (id[1] == '.' || id[1] == ','))) &&
           parse_decimal(id);
}

bool is_total(std::string_view id) {
    constexpr std::array<std::string_view, 9> words{"total",    "totals",         "grand total",
                                                    "subtotal", "overall result", "summe",
                                                    "gesamt",   "gesamtergebnis", "total général"};
    id.remove_suffix(id.ends_with(':') ? 1 : 0);
    return id.find_first_of("0123456789") == std::string_view::npos && std::ranges::count(words, ascii_lower(id)) > 0;
}

/// What a whole number of more than 15 digits lost on becoming `rounded`.
double rounding_loss(std::string_view text, double rounded) {
    std::uint64_t exact = 0;
    if (rounded < 1e15 || rounded > 1.8e19 || !is_digit_run(text) ||
        std::from_chars(text.data(), text.data() + text.size(), exact).ec != std::errc()) {
        return 0;
    }
    return static_cast<double>(static_cast<std::int64_t>(exact - static_cast<std::uint64_t>(rounded)));
}

std::string name_of_cells(const TableHead& head, const TimeCells& cells) {
    return column_name(head, cells.column) + (cells.date ? " with " + column_name(head, *cells.date) : "");
}

/// Turns the rows of one table into events.
class TableReader {
public:
    /// Chooses the columns, and loads the table. Both arguments must outlive this object.
    TableReader(Table& table, const LogOptions& options) : table_(table), options_(options) {
        if (options.classifier) {
            refuse_log(head().name, 0,
                       compose("{} is for XES; choose a table's activity with {}", option::classifier,
                               option::activity_column),
                       ErrorCode::invalid_usage);
        }
        layout_ = find_layout(head(), options);
        roles_ = layout_.roles();
        table.load(layout_);
        if (layout_.start) {
            layout_.start->settle_digits(table);
        }
        if (layout_.time) {
            layout_.time->settle_digits(table);
            std::string first;
            table.visit_rows([&](const TableRow& row) {
                if (row.problem.empty() && !repeats_header(row)) {
                    first = layout_.time_is_completion && time_text(row).empty() ? start_text(row) : time_text(row);
                }
                return first.empty();
            });
            times_.emplace(first, time_header(), options);
        }
        if ((options.from || options.to) && !order_rules().dated) {
            refuse_log(head().name, 0,
                       compose("{} and {} need a column of dates; name one with {}", option::from, option::to,
                               option::timestamp_column));
        }
    }

    [[nodiscard]] const TableHead& head() const { return table_.head(); }
    [[nodiscard]] bool needs_date_order() const { return times_ && times_->needs_date_order(); }

    [[nodiscard]] const std::string& time_header() const {
        return head().headers[layout_.time->date.value_or(layout_.time->column)];
    }

    [[nodiscard]] OrderRules order_rules() const {
        const RankName name = layout_.rank_is_guess ? rank_name(head().headers[*layout_.rank]) : RankName::plain;
        const std::string start = layout_.start ? head().headers[layout_.start->column] : "";
        return {.by_time = layout_.time || layout_.rank,
                .dated = times_ && times_->holds_dates(),
                .order_column = layout_.rank ? head().headers[*layout_.rank] : "",
                .order_is_guess = layout_.rank_is_guess,
                .order_is_vague = name == RankName::vague,
                .order_is_serial = name == RankName::serial,
                .start_is_vague = layout_.start && layout_.start_is_guess && names_start_vaguely(start),
                .start_column = start};
    }

    /// The values that the order of day and month matters to. False if `visit` ended the walk.
    bool visit_times_and_starts(const TimeVisitor& visit) {
        bool goes_on = true;
        table_.visit_rows([&](const TableRow& row) {
            if (row.problem.empty()) {
                const std::string_view id = row.cell(layout_.case_id);
                const std::string_view time = time_text(row);
                goes_on = visit(id, time);
                // Starts are compared only among the events of one case that have one time.
                if (const std::string_view start = start_text(row); goes_on && !start.empty() && !parse_time(start)) {
                    goes_on = visit(fmt::format("{}\n{}", id, time), start);
                }
            }
            return goes_on;
        });
        return goes_on;
    }

    void read(const DateReading& dates, LogBuilder& builder) {
        builder.begin_file(head().name, head().format, order_rules());
        builder.add_notes(head().notes);
        builder.add_notes(layout_.notes);
        if (needs_date_order()) {
            times_->set_date_order(dates.order);
            builder.add_notes(dates.notes);
        } else if (times_) {
            builder.add_notes(times_->notes());
        }
        table_.visit_rows([&](const TableRow& row) {
            read_row(row, builder);
            return true;
        });
        report(builder);
        builder.add_notes(table_.doubts());
    }

private:
    using Problem = std::optional<Message>;

    std::string_view time_text(const TableRow& row) { return layout_.time->text(row, time_buffer_); }

    std::string_view start_text(const TableRow& row) {
        return layout_.start ? layout_.start->text(row, start_buffer_) : "";
    }

    [[nodiscard]] bool repeats_header(const TableRow& row) const {
        return std::ranges::all_of(roles_,
                                   [&](std::size_t column) { return row.cell(column) == head().headers[column]; });
    }

    Problem read_rank(const TableRow& row, LogEvent& event) {
        const std::string_view text = row.cell(*layout_.rank);
        const auto rank = parse_decimal(text);
        event.time = Instant();
        event.hints.rank_rest = rounding_loss(text, rank.value_or(0));
        if (layout_.rank_is_guess) {
            event.hints.rank = rank.value_or(std::numeric_limits<double>::quiet_NaN());
        } else if (rank) {
            event.hints.rank = *rank;
        } else if (is_missing_value(text)) {
            ++unranked_rows_;
        } else {
            return fmt::format("{} holds {}, which is no number; mend it", column_name(head(), *layout_.rank),
                               quote(text));
        }
        return std::nullopt;
    }

    Problem read_start(const TableRow& row, LogEvent& event) {
        const std::string_view text = start_text(row);
        if (text.empty() || options_.order_column == "none") {
            return std::nullopt;
        }
        auto start = times_->read(text);
        start = start ? start : parse_time(text);
        if (start) {
            event.hints.duration = seconds_between(*start, *event.time);
            // Where both have one column of days, work that seems to end before it starts has run past midnight.
            const bool shares_day = layout_.start->date && layout_.start->date == layout_.time->date;
            event.hints.duration += shares_day && event.hints.duration < 0 ? 86400 : 0;
        } else if (layout_.start_is_guess) {
            unread_starts_.add(row.line);
        } else {
            return fmt::format("{} holds {}, which is not {}; mend it", name_of_cells(head(), *layout_.start),
                               quote(text), times_->expectation());
        }
        return std::nullopt;
    }

    Problem read_time(const TableRow& row, LogEvent& event) {
        std::string_view text = time_text(row);
        event.unfinished = text.empty() && layout_.time_is_completion && !start_text(row).empty();
        const TimeCells& cells = event.unfinished ? *layout_.start : *layout_.time;
        text = event.unfinished ? start_text(row) : text;
        if (text.empty()) {
            const std::size_t column = is_missing_time(row.cell(cells.column)) ? cells.column : *cells.date;
            return compose("{} {}; fill it in, choose another with {}", column_name(head(), column),
                           row.cell(column).empty()
                               ? "is empty"
                               : fmt::format("holds {}, which stands for no time", quote(row.cell(column))),
                           option::timestamp_column);
        }
        event.time = times_->read(text);
        if (!event.time) {
            return compose("{} holds {}, which is not {}; mend it, give {}", name_of_cells(head(), cells), quote(text),
                           times_->expectation(), option::timestamp_format);
        }
        return event.unfinished ? std::nullopt : read_start(row, event);
    }

    Problem read_event(const TableRow& row, LogEvent& event) {
        if (!row.problem.empty()) {
            return std::string(row.problem);
        }
        for (const std::size_t column : {layout_.case_id, layout_.activity}) {
            if (is_blank(row.cell(column))) {
                return fmt::format("{} is empty; fill it in", column_name(head(), column));
            }
        }
        event.activity = row.cells[layout_.activity];
        event.lifecycle = layout_.lifecycle ? row.cell(*layout_.lifecycle) : "";
        if (Problem problem = layout_.rank ? read_rank(row, event) : std::nullopt) {
            return problem;
        }
        return times_ ? read_time(row, event) : std::nullopt;
    }

    void read_row(const TableRow& row, LogBuilder& builder) {
        if (repeats_header(row)) {
            ++repeated_headers_;
            return;
        }
        ++rows_;
        LogEvent event;
        if (const auto problem = read_event(row, event)) {
            if (!options_.skip_bad_rows) {
                // Dropping these rows would leave each case with its first event alone.
                if (head().format == "XLSX" && rows_ > 1 && row.problem.empty() && row.cell(layout_.case_id).empty() &&
                    !row.cell(layout_.activity).empty()) {
                    refuse_log(head().name, row.line,
                               *problem + ", and if cells are merged, unmerge them and give every row its id");
                }
                refuse_log(head().name, row.line,
                           *problem + compose(", or drop such rows with {}", option::skip_bad_rows));
            }
            if (bad_rows_++ == 0) {
                first_problem_ =
                    fmt::format("{} {}: {}", head().place, row.line, problem->text.substr(0, problem->text.rfind(';')));
            }
            return;
        }
        const std::string_view id = row.cell(layout_.case_id);
        if (is_rounded_number(id)) {
            rounded_ids_.add(row.line);
        }
        // Names that are made of letters reach NA, as those of the Sepsis log do.
        if (id != "NA" && is_missing_value(id)) {
            missing_ids_.add(row.line);
        }
        if (is_total(id)) {
            totals_.add(row.line);
        }
        builder.set_line(row.line);
        const CaseHandle owner = builder.case_named(id);
        builder.add_event(owner, event);
        for (std::size_t kept = 0; kept < layout_.kept.size(); ++kept) {
            builder.set_attribute(owner, kept, row.cell(layout_.kept[kept]));
        }
    }

    void report(LogBuilder& builder) const {
        if (rows_ == 0) {
            refuse_log(head().name, 0,
                       "the table has a header but no rows, so there is no fitness to report; export it again");
        }
        if (bad_rows_ == rows_) {
            refuse_log(head().name, 0, fmt::format("every row is bad, so none is left; begin with {}", first_problem_));
        }
        if (bad_rows_ > 0) {
            builder.warn(
                fmt::format("skipped {} of {} rows as bad; the first is {}", bad_rows_, rows_, first_problem_));
        }
        const auto doubt_ids = [&](const RowTally& rows, std::string_view what, std::string_view outcome) {
            if (rows.count > 0) {
                builder.warn(fmt::format("{} holds {} in {}, {}", column_name(head(), layout_.case_id), what,
                                         rows.text(head()), outcome));
            }
        };
        doubt_ids(rounded_ids_, "a rounded number such as 1.23457E+11",
                  "so different cases may have merged; export the log again with the ids as text");
        doubt_ids(missing_ids_, "a word for a missing value, such as NULL,",
                  "and it counts as the id of a case; fill in the ids, or remove those rows");
        doubt_ids(totals_, "a word such as Total", "and it counts as the id of a case; remove rows of totals");
        if (unranked_rows_ > 0) {
            builder.warn(fmt::format("{} is empty in {}, and counts as 0 there", column_name(head(), *layout_.rank),
                                     counted(unranked_rows_, "row")));
        }
        if (unread_starts_.count > 0) {
            builder.note(fmt::format("{} cannot be read as a start in {}, and does not order events there",
                                     column_name(head(), layout_.start->column), unread_starts_.text(head())));
        }
        if (repeated_headers_ > 0) {
            builder.note(fmt::format("skipped {} of the header", counted(repeated_headers_, "repeat")));
        }
    }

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

/// Events with dates cannot be sorted among events without.
void require_one_kind_of_order(const std::deque<TableReader>& readers) {
    const auto kind = [](const TableReader& reader) {
        const OrderRules rules = reader.order_rules();
        return rules.dated ? "is ordered by dates" : rules.by_time ? "is ordered by plain numbers" : "has no times";
    };
    for (const TableReader& reader : readers) {
        if (std::string_view(kind(reader)) != kind(readers[0])) {
            refuse_log(reader.head().name, 0,
                       std::string("this table ") + kind(reader) + ", but " + printable(readers[0].head().name) + ' ' +
                           kind(readers[0]) + "; give all files of a log the same time column");
        }
    }
}

}  // namespace

void read_tables(std::span<const std::unique_ptr<Table>> tables, const LogOptions& options, LogBuilder& builder) {
    std::deque<TableReader> readers;
    for (const auto& table : tables) {
        readers.emplace_back(*table, options);
    }
    require_one_kind_of_order(readers);
    DateReading dates;
    const auto first = std::ranges::find_if(readers, &TableReader::needs_date_order);
    if (first != readers.end()) {
        const TimeRows all_times = [&](const TimeVisitor& visit) {
            for (TableReader& reader : readers) {
                if (reader.needs_date_order() && !reader.visit_times_and_starts(visit)) {
                    return;
                }
            }
        };
        dates = settle_date_order(all_times, first->head().name, first->time_header(), options.from || options.to);
    }
    for (TableReader& reader : readers) {
        reader.read(dates, builder);
    }
}

}  // namespace blindfit
