#include "log/csv/csv_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>

#include "core/text.hpp"
#include "input/scan.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

constexpr std::size_t most_title_lines = 100;
constexpr std::size_t header_window_bytes = 1 << 18;
constexpr std::size_t sample_rows = 200;

using Positions = std::vector<std::size_t>;

std::vector<std::string> trimmed_fields(const CsvRecords& record) {
    std::vector<std::string> fields(record.fields().size());
    std::ranges::transform(record.fields(), fields.begin(), trimmed);
    return fields;
}

std::string possible_separators(std::string_view text, const LogOptions& options) {
    if (!options.separator) {
        const auto announced = announced_separator(text);
        return announced ? std::string(1, *announced) : std::string(usual_separators);
    }
    const std::string& given = *options.separator;
    if (given == "tab" || given == "\\t") {
        return "\t";
    }
    if (given.size() != 1 || given.find_first_of("\"\r\n") == 0 || find_invalid_utf8(given)) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("--separator {} cannot be used; give one character, such as ';', or the word tab",
                                quote(given)));
    }
    return given;
}

struct HeaderPlace {
    std::size_t offset = 0;
    std::size_t line = 1;
    char separator = ',';
    bool recognised = false;
    std::size_t titles = 0;  ///< Lines above it that hold anything.
};

/// Each line is tried afresh, so that a stray quote in a title does no harm. Failing a row with both names, the
/// first of the widest rows is the best guess, for the message.
HeaderPlace locate_header(std::string_view text, const LogOptions& options) {
    const std::string separators = possible_separators(text, options);
    HeaderPlace guess{.separator = separators[0]};
    std::pair<int, std::size_t> best_score;
    std::string_view rest = text;
    std::size_t titles = 0;
    for (std::size_t line = 1; !rest.empty() && titles < most_title_lines; ++line) {
        const std::string_view window = rest.substr(0, header_window_bytes);
        const std::size_t offset = text.size() - rest.size();
        if (take_line(rest).find_first_not_of(" \t;,|\"") == std::string_view::npos ||
            (line == 1 && announced_separator(text))) {
            continue;
        }
        for (const char separator : separators) {
            CsvRecords record(window, separator);
            if (!record.next() || record.fault() != CsvRecords::Fault::none) {
                continue;
            }
            const std::vector<std::string> names = trimmed_fields(record);
            const int found = count_needed_columns(names, options);
            if (found == 2) {
                return {offset, line, separator, true, titles};
            }
            const auto filled = names.size() - static_cast<std::size_t>(std::ranges::count(names, ""));
            if (const std::pair score(filled > 1 ? found : 0, filled); score > best_score) {
                best_score = score;
                guess = {offset, line, separator, false, titles};
            }
        }
        ++titles;
    }
    return guess;
}

/// The header that the day would have beside this one's time of day: "enddate" for "End Time".
std::string twin_date_header(std::string_view header) {
    const std::string name = fold_name(header);
    return name.ends_with("time") ? name.substr(0, name.size() - 4) + "date" : "";
}

/// A duration looks like a time of day, so only the header can tell them apart.
bool names_time_of_day(std::string_view header) {
    constexpr std::array<std::string_view, 12> names{"hour",      "timeofday", "clock",   "clocktime",
                                                     "localtime", "timeutc",   "uhrzeit", "zeit",
                                                     "heure",     "hora",      "ora",     "tijd"};
    return std::ranges::find(names, fold_name(header)) != names.end();
}

/// Looks at the first rows for what the headers do not tell.
class ContentHints {
public:
    ContentHints(CsvLayout& layout, const std::string& name) : layout_(layout), name_(name) {
        layout.width = layout.headers.size();
        CsvRecords rows = layout.rows;
        for (std::size_t count = 0; count < sample_rows && rows.next(); ++count) {
            std::vector<std::string> row = trimmed_fields(rows);
            if (count == 0 && differs_by_empty_ends(row, layout.headers)) {
                layout.width = row.size();
            }
            if (row.size() == layout.width && row != layout.headers) {
                row.resize(layout.headers.size());
                sample_.push_back(std::move(row));
            }
        }
    }

    void find_time_column() {
        Positions dated = unused_columns([](std::size_t dates, std::size_t) { return dates > 0; }, is_date);
        if (dated.size() > 1) {
            refuse_log(name_, layout_.rows.line(),
                       fmt::format("cannot tell which of {} orders the events; choose with --timestamp-column, or "
                                   "give it 'none' to keep the order of the rows",
                                   names_of(dated)));
        }
        if (dated.empty()) {
            doubt_row_order();
            return;
        }
        const Positions clocks = unused_columns(std::equal_to(), is_time_of_day);
        layout_.columns.time = clocks.size() == 1 && holds_bare_days(dated[0]) ? clocks[0] : dated[0];
        warn(
            fmt::format("took {} for the time of each event, as no other column holds dates; change that with "
                        "--timestamp-column",
                        names_of(dated)));
    }

    /// Finds the day where it has a column of its own: the only one with days, else "End Date" for "End Time", else
    /// "Date".
    void find_date_column() {
        const std::size_t time = *layout_.columns.time;
        if (sample_.empty() || !is_time_of_day(sample_[0][time])) {
            return;
        }
        const Positions dated =
            unused_columns([](std::size_t dates, std::size_t) { return dates > 0; },
                           [](std::string_view it) {
                               return is_date(it) && without_midnight(it).find(':') == std::string_view::npos;
                           });
        for (const std::string& wanted : {twin_date_header(layout_.headers[time]), std::string("date")}) {
            Positions named = dated;
            std::erase_if(named, [&](std::size_t column) { return fold_name(layout_.headers[column]) != wanted; });
            if (dated.size() == 1 || (named.size() == 1 && !wanted.empty())) {
                layout_.date = dated.size() == 1 ? dated[0] : named[0];
                return;
            }
        }
    }

    /// Days alone leave the events of one day in row order. Takes a finer column if `may_choose` and there is no
    /// doubt of it, and otherwise warns of those that there are.
    void refine_days(bool may_choose) {
        const std::size_t day = *layout_.columns.time;
        if (!holds_bare_days(day)) {
            return;
        }
        Positions finer = columns_mostly([](std::string_view it) { return resembles_time(it) && !is_bare_day(it); });
        Positions clocks = unused_columns([](std::size_t filled, std::size_t) { return filled > 0; },
                                          [](std::string_view it) { return !it.empty(); });
        std::erase_if(clocks, [&](std::size_t column) { return !names_time_of_day(layout_.headers[column]); });
        if (may_choose && clocks.size() == 1 && is_date(sample_[0][day]) &&
            every_row([&](const auto& row) { return is_time_of_day(row[clocks[0]]); })) {
            layout_.date = day;
            layout_.columns.time = clocks[0];
            return;
        }
        std::ranges::copy_if(clocks, std::back_inserter(finer),
                             [&](std::size_t column) { return std::ranges::count(finer, column) == 0; });
        if (may_choose && finer.size() == 1 &&
            every_row([&](const auto& row) { return falls_on(row[finer[0]], row[day]); })) {
            layout_.columns.time = finer[0];
            warn(
                fmt::format("took {} for the time of each event, as it adds the time of day to {}; change that with "
                            "--timestamp-column",
                            names_of(finer), names_of({day})));
        } else if (!finer.empty()) {
            warn(
                fmt::format("{} holds days only, so the events of one day keep the order of the rows, though {} may "
                            "hold finer times; name the finer column with --timestamp-column, which adds the day to "
                            "a time of day such as 09:30",
                            names_of({day}), names_of(finer)));
        }
    }

    void doubt_missing_lifecycle() {
        for (const std::size_t column : unused_columns(std::equal_to(), is_lifecycle_word)) {
            if (std::ranges::any_of(sample_, [&](const auto& row) { return ascii_lower(row[column]) == "start"; })) {
                warn(
                    fmt::format("every row counts as an event, but {} looks like a lifecycle; to keep completions "
                                "only, name it with --lifecycle-column",
                                names_of({column})));
                return;
            }
        }
    }

private:
    void doubt_row_order() {
        if (const Positions timed = columns_mostly(resembles_time); !timed.empty()) {
            warn(
                fmt::format("events are not sorted by time, though {} may hold times; name the column with "
                            "--timestamp-column, with dates written like 2024-03-13, or give it 'none' to keep the "
                            "order of the rows",
                            names_of(timed)));
        }
    }

    template <typename Test>
    [[nodiscard]] bool every_row(const Test& passes) const {
        return !sample_.empty() && std::ranges::all_of(sample_, passes);
    }

    [[nodiscard]] bool holds_bare_days(std::size_t column) const {
        return every_row([&](const auto& row) { return row[column].empty() || is_bare_day(row[column]); });
    }

    /// The columns with no role in which most of the values that are not empty pass.
    template <typename Test>
    [[nodiscard]] Positions columns_mostly(const Test& passes) const {
        Positions found = unused_columns([](std::size_t count, std::size_t) { return count > 0; }, passes);
        std::erase_if(found, [&](std::size_t column) {
            const auto passed = std::ranges::count_if(sample_, [&](const auto& row) { return passes(row[column]); });
            return 2 * passed < std::ranges::count_if(
                                    sample_, [&](const auto& row) { return !row[column].empty(); });
        });
        return found;
    }

    /// Some programs end each row with a separator but not the header, or the other way round.
    static bool differs_by_empty_ends(std::span<const std::string> left, std::span<const std::string> right) {
        const auto extra = left.size() > right.size() ? left.subspan(right.size()) : right.subspan(left.size());
        return std::ranges::all_of(extra, &std::string::empty);
    }

    /// The columns with no role for which `enough(values that pass, rows)` holds.
    template <typename Enough, typename Test>
    [[nodiscard]] Positions unused_columns(const Enough& enough, const Test& passes) const {
        const Columns& used = layout_.columns;
        Positions found;
        for (std::size_t column = 0; column < layout_.headers.size() && !sample_.empty(); ++column) {
            const auto count = std::ranges::count_if(sample_, [&](const auto& row) { return passes(row[column]); });
            if (column != used.case_id && column != used.activity && column != used.time && column != used.sorting &&
                enough(static_cast<std::size_t>(count), sample_.size())) {
                found.push_back(column);
            }
        }
        return found;
    }

    [[nodiscard]] std::string names_of(const Positions& columns) const {
        std::vector<std::string> names;
        for (const std::size_t column : columns) {
            names.push_back(layout_.headers[column]);
        }
        return quote_some(names, choices_listed);
    }

    void warn(std::string text) { layout_.notes.push_back({Note::Level::warning, std::move(text)}); }

    CsvLayout& layout_;
    const std::string& name_;
    std::vector<std::vector<std::string>> sample_;
};

std::string describe(const CsvLayout& layout) {
    const char separator = layout.rows.separator();
    std::string text = "separator " + (separator == '\t' ? "tab" : quote({&separator, 1}));
    const auto add = [&](std::string_view role, std::optional<std::size_t> column) {
        text += column ? fmt::format(", {} {}", role, quote(layout.headers[*column])) : "";
    };
    add("case", layout.columns.case_id);
    add("activity", layout.columns.activity);
    add("date", layout.date);
    add("time", layout.columns.time);
    add("lifecycle", layout.columns.lifecycle);
    add("sorting", layout.columns.sorting);
    const bool ordered = layout.columns.time || layout.columns.sorting;
    return fmt::format("read with {}{}", text, ordered ? "" : "; with no time column, rows keep their order");
}

}  // namespace

bool has_csv_header(std::string_view text, const LogOptions& options) {
    return locate_header(text, options).recognised;
}

CsvLayout find_layout(std::string_view text, const std::string& name, const LogOptions& options) {
    const HeaderPlace place = locate_header(text, options);
    CsvLayout layout{CsvRecords(text.substr(place.offset), place.separator, place.line)};
    if (!layout.rows.next()) {
        refuse_log(name, 0, "the file holds only empty rows; export the log again");
    }
    layout.rows.require_sound(name);
    layout.headers = trimmed_fields(layout.rows);
    if (layout.headers.size() == 1) {
        refuse_log(name, layout.rows.line(),
                   fmt::format("this is neither XES nor a table: no columns are found in {}; if it is CSV, name its "
                               "separator with --separator",
                               quote(layout.headers[0])));
    }
    layout.columns = choose_columns(layout.headers, options, name, layout.rows.line());
    if (place.titles > 0) {
        layout.notes.push_back({Note::Level::note, fmt::format("skipped {} above the header on line {}",
                                                               counted(place.titles, "line"), place.line)});
    }
    ContentHints hints(layout, name);
    if (!layout.columns.time && !options.timestamp_column) {
        hints.find_time_column();
    }
    if (layout.columns.time) {
        hints.find_date_column();
        // A pattern describes the column that the user had in mind.
        const bool has_pattern = options.timestamp_format.value_or("").find('%') != std::string::npos;
        hints.refine_days(!options.timestamp_column && !has_pattern);
    }
    if (!layout.columns.lifecycle && !options.lifecycle_column) {
        hints.doubt_missing_lifecycle();
    }
    layout.notes.push_back({Note::Level::note, describe(layout)});
    return layout;
}

}  // namespace blindfit
