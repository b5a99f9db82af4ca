#include "log/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <deque>
#include <limits>
#include <set>

#include "core/option.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"
#include "log/table/survey.hpp"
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

std::string name_of_cells(const TableHead& head, const TimeCells& cells) {
    return column_name(head, cells.column) + (cells.date ? " with " + column_name(head, *cells.date) : "");
}

Message describe_rival(const TableHead& head, const Layout& layout) {
    const std::string rival = quote(head.headers[layout.rival->column]);
    if (layout.rival->kind == Rival::numbers) {
        return compose("{}; name it with {} if it orders the events, or else give that 'none'", rival,
                       option::order_column);
    }
    return compose("{}; {}, written as in 2024-03-13 09:30+01:00, or else give {} {}", rival,
                   layout.rival->kind == Rival::finer_time
                       ? compose("name it with {} if it holds the events' times", option::timestamp_column)
                       : "put the whole time in one column",
                   option::timestamp_column, layout.time ? quote(head.headers[layout.time->column]) : "'none'");
}

/// Turns the rows of one table into events.
class TableReader {
public:
    /// Chooses the columns, and loads the table. The first two arguments must outlive this object.
    TableReader(Table& table, const LogOptions& options, std::span<const std::string> activities)
        : table_(table), options_(options), wanted_events_(activities.begin(), activities.end()) {
        if (options.classifier) {
            refuse_log(head().name, 0,
                       compose("{} is for XES; choose a table's activity with {}", option::classifier,
                               option::activity_column),
                       ErrorCode::invalid_usage);
        }
        layout_ = find_layout(table, options);
        for (const auto& entry : options.activity_map) {
            wanted_events_.insert(normalise_label(entry.first));
        }
        if (layout_.time) {
            std::string first;
            std::ignore = survey_.any_row([&](const TableRow& row) {
                first = layout_.time_is_completion && time_text(row).empty() ? start_text(row) : time_text(row);
                return !first.empty();
            });
            times_.emplace(first, options);
            may_lack_afternoons_ = !times_->holds_numbers() && !has_word(first, "am pm m") &&
                                   options.timestamp_format.value_or("").find_first_of("HT") == std::string::npos;
        }
        if ((options.from || options.to) && !order_rules().dated) {
            refuse_log(head().name, 0,
                       compose("{} and {} need a column of dates; name one with {}", option::from, option::to,
                               option::timestamp_column));
        }
    }

    [[nodiscard]] const TableHead& head() const { return table_.head(); }
    [[nodiscard]] const Layout& layout() const { return layout_; }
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
                .start_is_vague =
                    layout_.start && layout_.start_is_guess && !layout_.start_is_end && names_start_vaguely(start),
                .start_column = start,
                .may_lack_afternoons = may_lack_afternoons_,
                .may_be_swapped = times_ && times_->holds_dates() && !options_.timestamp_format,
                .may_hold_states = layout_.may_hold_states,
                .rival = layout_.rival ? describe_rival(head(), layout_) : "",
                .rival_replaces = layout_.rival && layout_.rival->kind >= Rival::other_days};
    }

    /// The values that the order of day and month matters to. False if `visit` ended the walk.
    bool visit_times_and_starts(const TimeVisitor& visit) {
        return !survey_.any_row([&](const TableRow& row) {
            const std::string_view id = row.cell(layout_.case_id);
            const std::string_view time = time_text(row);
            const std::string_view start = start_text(row);
            // Starts are compared only among the events of one case that have one time.
            return !visit(id, time) || (needs_order(start) && !visit(fmt::format("{}\n{}", id, time), start));
        });
    }

    void read(const DateReading& dates, LogBuilder& builder) {
        builder.begin_file(head().name, head().format, order_rules());
        builder.add_notes(head().notes);
        builder.add_notes(layout_.notes);
        if (needs_date_order()) {
            times_->set_date_order(dates.order);
            builder.add_notes(dates.notes);
        } else if (times_ && times_->holds_numbers()) {
            const std::string text = fmt::format("read {} as {}", quote(time_header()), times_->expectation());
            times_->holds_dates() ? builder.note(text) : builder.warn(text);
        }
        table_.visit_rows([&](const TableRow& row) {
            read_row(row, builder);
            return true;
        });
        settle_remarks(events_ > 0);
        report(builder);
        table_.tell_doubts(layout_, builder);
    }

private:
    using Problem = std::optional<Message>;

    std::string_view time_text(const TableRow& row) { return layout_.time->text(row, time_buffer_); }

    std::string_view start_text(const TableRow& row) {
        return layout_.start ? layout_.start->text(row, start_buffer_) : "";
    }

    /// Not a number for a missing value. One that cannot be read may give any order, so it runs against the rows.
    double read_rival(const TableRow& row) {
        const std::string_view text = row.cell(layout_.rival->column);
        if (const auto number = parse_decimal(text);
            is_missing_time(text) || (number && layout_.rival->kind != Rival::zones)) {
            return number.value_or(std::numeric_limits<double>::quiet_NaN());
        }
        const std::string whole = layout_.rival->kind == Rival::zones ? fmt::format("{} {}", time_text(row), text)
                                  : is_time_of_day(text)              ? fmt::format("2000-01-01 {}", text)
                                                                      : std::string(text);
        auto time = times_ ? times_->read(whole) : std::nullopt;
        time = time ? time : parse_either_way(whole);
        if (!time && layout_.rival->kind == Rival::zones) {  // A change of zone moves a time by up to 26 hours.
            const std::string before = std::exchange(last_zone_, text);
            return seconds_between({}, times_->read(time_text(row)).value_or(Instant())) -
                   (before.empty() || before == text ? 0 : 26 * 3600);
        }
        return time ? seconds_between({}, *time) : -static_cast<double>(row.line);
    }

    Problem read_rank(const TableRow& row, LogEvent& event) {
        const std::string_view text = row.cell(*layout_.rank);
        std::optional<long double> rank = parse_decimal(text);
        if (std::uint64_t whole = 0;
            std::from_chars(text.data(), text.data() + text.size(), whole).ec == std::errc() && is_digit_run(text)) {
            rank = whole;  // It may have more digits than a double.
        }
        event.time = Instant();
        event.hints.rank = rank.value_or(layout_.rank_is_guess ? std::numeric_limits<double>::quiet_NaN() : 0);
        if (!rank && !layout_.rank_is_guess && !is_missing_value(text)) {
            return fmt::format("{} holds {}, which is no number; mend it", column_name(head(), *layout_.rank),
                               quote(text));
        }
        unranked_rows_ += !rank && !layout_.rank_is_guess ? 1 : 0;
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
            const bool shares_day =
                !layout_.start_is_end && layout_.start->date && layout_.start->date == layout_.time->date;
            event.hints.duration += shares_day && event.hints.duration < 0 ? 86400 : 0;
            event.hints.duration += layout_.start_is_end ? 1e9 : 0;  // Short states come first, and open ones last.
            event.hints.duration -=
                layout_.start_order ? parse_decimal(row.cell(*layout_.start_order)).value_or(0) / 1e9 : 0;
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
            return compose("{} {}; fill it in, or choose another with {}", column_name(head(), column),
                           row.cell(column).empty()
                               ? "is empty"
                               : fmt::format("holds {}, which stands for no time", quote(row.cell(column))),
                           option::timestamp_column);
        }
        event.time = times_->read(text);
        if (!event.time) {
            // No pattern reads "########", or the "27:48.1" of a time that has lost its day.
            const bool is_whole = std::ranges::count_if(text, [](char c) { return c >= '0' && c <= '9'; }) > 5;
            return compose("{} holds {}, which is not {}; mend it{}", name_of_cells(head(), cells), quote(text),
                           times_->expectation(), is_whole ? compose(", or give {}", option::timestamp_format) : "");
        }
        return event.unfinished ? std::nullopt : read_start(row, event);
    }

    std::string_view lifecycle_of(const TableRow& row) {
        const std::string_view value = layout_.lifecycle ? row.cell(*layout_.lifecycle) : "";
        return layout_.engine == nullptr
                   ? value
                   : recall(outcomes_, value, [&](auto it) { return layout_.engine->lifecycle(it); });
    }

    /// Whether an engine wrote this row of something other than an activity.
    bool passes_over(const TableRow& row, LogBuilder& builder) {
        const std::string_view name = row.cell(layout_.activity);
        const NodeKind kind = layout_.kind ? recall(kinds_, row.cell(*layout_.kind), node_kind) : NodeKind::task;
        const bool is_nameless = layout_.kind && is_missing_value(name) && !row.cell(*layout_.kind).empty();
        if (kind == NodeKind::event && !row.cell(layout_.case_id).empty()) {
            std::ignore = builder.case_named(row.cell(layout_.case_id));  // It has begun, even with no task yet.
        }
        return kind == NodeKind::other || is_nameless || (layout_.engine != nullptr && lifecycle_of(row) == "other") ||
               (kind == NodeKind::event && !wanted_events_.contains(normalise_label(name)));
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
        event.lifecycle = lifecycle_of(row);
        if (layout_.engine != nullptr && event.lifecycle.empty()) {
            return compose("{} holds {}, which {} does not write; mend it, or give {}",
                           column_name(head(), *layout_.lifecycle), quote(row.cell(*layout_.lifecycle)),
                           layout_.engine->name, option::lifecycle_column.with("none"));
        }
        event.hints.rival = layout_.rival ? read_rival(row) : 0;
        if (Problem problem = layout_.rank ? read_rank(row, event) : std::nullopt) {
            return problem;
        }
        return times_ ? read_time(row, event) : std::nullopt;
    }

    void reject(std::size_t line, const Message& problem, bool may_skip) {
        if (!options_.skip_bad_rows) {
            refuse_log(head().name, line,
                       problem + (may_skip ? compose(", or else drop such rows with {}", option::skip_bad_rows) : ""));
        }
        if (bad_rows_++ == 0) {
            first_problem_ =
                fmt::format("{} {}: {}", head().place, line, problem.text.substr(0, problem.text.rfind(';')));
        }
    }

    /// Text is a footer's or a title's only if the end or a header follows it, and is otherwise damage.
    void settle_remarks(bool are_text) {
        for (const auto& [line, problem] : std::exchange(remarks_, {})) {
            are_text ? trimmings_.add(line) : reject(line, problem, events_ > 0);
        }
    }

    void read_row(const TableRow& row, LogBuilder& builder) {
        if (repeats_header(row, head(), layout_)) {
            trimmings_.add(row.line);
            settle_remarks(true);
            return;
        }
        if (is_trimming(row, head(), layout_)) {
            trimmings_.add(row.line);
            return;
        }
        if (row.problem.empty() && passes_over(row, builder)) {
            other_nodes_.add(row.line);
            return;
        }
        LogEvent event;
        const Problem problem = read_event(row, event);
        if (problem && is_remark(row, layout_, row.line > last_line_ + 1)) {
            remarks_.emplace_back(row.line, *problem);
            return;
        }
        settle_remarks(false);
        last_line_ = row.line;
        if (problem) {
            // Dropping these rows would leave each case with its first event alone.
            const bool may_be_merged = head().format == "XLSX" && events_ > 0 && row.problem.empty() &&
                                       row.cell(layout_.case_id).empty() && !row.cell(layout_.activity).empty();
            reject(
                row.line,
                *problem + (may_be_merged ? ", and if cells are merged, unmerge them and give every row its id" : ""),
                events_ > 0 && !may_be_merged && !(layout_.start && row.problem.empty() && time_text(row).empty()));
            return;
        }
        ++events_;
        const std::string_view id = row.cell(layout_.case_id);
        if (is_rounded_number(id)) {
            rounded_ids_.add(row.line);
        }
        // Names that are made of letters reach NA, as those of the Sepsis log do.
        if (id != "NA" && is_missing_value(id)) {
            missing_ids_.add(row.line);
        }
        builder.set_line(row.line);
        const CaseHandle owner = builder.case_named(id);
        builder.add_event(owner, event);
        for (std::size_t kept = 0; kept < layout_.kept.size(); ++kept) {
            builder.set_attribute(owner, kept, row.cell(layout_.kept[kept]));
        }
    }

    void report(LogBuilder& builder) const {
        if (events_ == 0) {
            refuse_log(head().name, 0,
                       bad_rows_ > 0 ? "every row is bad, so none is left; begin with " + first_problem_
                                     : "the table has a header but no rows of activities, so there is no fitness to "
                                       "report; export it again");
        }
        if (bad_rows_ > 0) {
            builder.warn(fmt::format("skipped {} of {} rows as bad; the first is {}", bad_rows_, bad_rows_ + events_,
                                     first_problem_));
        }
        if (trimmings_.count > 0) {
            builder.note("skipped rules, headers, totals, units or text in " + trimmings_.text(head()));
        }
        if (layout_.kind && !layout_.lifecycle) {
            builder.note("no column tells of cancelled work, so all that has ended counts");
        }
        if (other_nodes_.count > 0) {
            builder.note(
                compose("skipped gateways, events and the engine's other records in {}; an event counts if {} names it",
                        other_nodes_.text(head()), option::activity_map));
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
        if (unranked_rows_ > 0) {
            builder.warn(fmt::format("{} is empty in {}, and counts as 0 there", column_name(head(), *layout_.rank),
                                     counted(unranked_rows_, "row")));
        }
        if (unread_starts_.count > 0) {
            builder.note(fmt::format("{} cannot be read as a start in {}, and does not order events there",
                                     column_name(head(), layout_.start->column), unread_starts_.text(head())));
        }
    }

    Table& table_;
    const LogOptions& options_;
    Layout layout_;
    Survey survey_{table_, layout_};
    std::set<std::string> wanted_events_;
    std::map<std::string, std::string_view, std::less<>> outcomes_;
    std::map<std::string, NodeKind, std::less<>> kinds_;
    bool may_lack_afternoons_ = false;
    std::vector<std::pair<std::size_t, Message>> remarks_;  ///< Their lines, and what is wrong with them as events.
    std::size_t last_line_ = 0;                             ///< Of an event, be it bad.
    std::optional<TimeColumn> times_;
    std::string last_zone_;
    std::string time_buffer_;
    std::string start_buffer_;
    std::size_t events_ = 0;
    std::size_t bad_rows_ = 0;
    std::size_t unranked_rows_ = 0;
    RowTally rounded_ids_;
    RowTally missing_ids_;
    RowTally trimmings_;
    RowTally other_nodes_;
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

void read_tables(std::span<const std::unique_ptr<Table>> tables, const LogOptions& options, const LogContext& context,
                 LogBuilder& builder) {
    std::deque<TableReader> readers;
    for (const auto& table : tables) {
        const auto see = readers.empty() ? context.see : LogContext().see;
        see(table->head(), nullptr);
        see(table->head(), &readers.emplace_back(*table, options, context.activities).layout());
    }
    require_one_kind_of_order(readers);
    DateReading dates;
    const auto first = std::ranges::find_if(readers, &TableReader::needs_date_order);
    if (first != readers.end()) {
        const TimeRows all_times = [&](const TimeVisitor& visit) {
            std::ignore = std::ranges::all_of(
                readers, [&](auto& it) { return !it.needs_date_order() || it.visit_times_and_starts(visit); });
        };
        dates = settle_date_order(all_times, first->head().name, first->time_header(), options.from || options.to);
    }
    for (TableReader& reader : readers) {
        reader.read(dates, builder);
    }
}

}  // namespace blindfit
