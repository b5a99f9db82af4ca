#include "log/table/survey.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/option.hpp"
#include "log/labels/near_match.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

using Positions = Survey::Positions;

/// A kind of column that may tell more than the time does.
struct Suspect {
    Rival::Kind kind;
    Survey::Test is_named, holds;
    Survey::Test is_known;  ///< Whether a value of the time shows that such a column has nothing to add.
};

bool may_name_own_time(std::string_view header) {
    return !names_plan(header) && !has_word(header, "duration dauer elapsed effort spent waiting length");
}

bool names_zone(std::string_view header) {
    return has_word(header, "timezone zone tz tzone zeitzone offset");
}

bool names_part_of_second(std::string_view header) {
    return has_only_words(header, "ms msec millis millisecond milliseconds usec micros microseconds nanos nanoseconds");
}

bool is_plain_day(std::string_view value) {
    return is_bare_day(value) && resembles_time(value);
}

bool is_zone(std::string_view value) {
    return has_word(value, "africa america asia atlantic australia europe pacific us") ||
           parse_time(fmt::format("2000-01-01T00:00:00 {}", value));
}

Positions changing(const Survey& survey, Positions columns) {
    std::erase_if(columns, [&](std::size_t column) { return !survey.changes(column); });
    return columns;
}

/// Nothing unless the column holds times of day. Those after one same day count if it `may_be_dated`, or is a dummy.
std::optional<TimeCells> clocks_in(const Survey& survey, std::size_t column, std::size_t day, bool may_be_dated) {
    for (const std::size_t digits : {4U, 6U}) {
        if (survey.all(column, [&](std::string_view it) { return is_clock_in_digits(it, digits); }) &&
            survey.any(column, [](std::string_view it) { return without_zero_fraction(it).size() > 2; })) {
            return TimeCells{column, day, ClockForm::digits, digits};
        }
    }
    if (survey.all(column, [](std::string_view it) { return it[0] == '0' && parse_decimal(it).value_or(1) < 1; }) &&
        !survey.all(column, is_digit_run)) {
        return TimeCells{column, day, ClockForm::fraction_of_day};
    }
    std::string first_day;
    if (survey.all(column, [&](std::string_view it) {
            const auto time = it.find(':') == std::string_view::npos ? std::nullopt : parse_either_way(it);
            first_day = first_day.empty() ? it.substr(0, clock_position(it)) : first_day;
            return time && (is_placeholder_day(day_of(*time)) || (may_be_dated && it.starts_with(first_day)));
        })) {
        return TimeCells{column, day, ClockForm::after_day};
    }
    return survey.mostly({column}, is_time_of_day).empty() ? std::nullopt : std::optional(TimeCells{column, day});
}

/// "End Date" for "End Time", else "Date".
Positions days_named_for(const Survey& survey, std::size_t clock) {
    const auto is_twin = [&](std::string_view header) { return are_twin_headers(header, survey.header(clock)); };
    const Positions twins = survey.named(is_twin);
    return survey.mostly(twins.empty() ? survey.named([](auto it) { return fold_name(it) == "date"; }) : twins,
                         [](auto it) { return without_midnight(it).find(':') == std::string_view::npos; });
}

/// For a table whose headers name no time: its one column of dates, or the one that changes within a case.
std::optional<TimeCells> only_dates(const Survey& survey) {
    Positions dated = survey.mostly(survey.named(may_name_own_time), is_date);
    if (dated.empty()) {
        dated = survey.mostly(survey.named([](auto it) { return names_day(it) && !names_plan(it); }), is_plain_day);
    }
    const Positions own = dated.size() > 1 ? changing(survey, dated) : dated;
    dated = own.size() == 1 ? own : dated;
    if (dated.size() > 1) {
        survey.head().refuse(
            compose("cannot tell which of {} orders the events; choose with {}, or give it 'none' to keep the order of "
                    "the rows",
                    survey.names_of(dated), option::timestamp_column));
    }
    return dated.empty() ? std::nullopt : std::optional(TimeCells{dated[0]});
}

/// For times of day: the day that is named for them, else the only one there is.
std::optional<TimeCells> with_day(const Survey& survey, std::size_t column) {
    const Positions named = days_named_for(survey, column);
    const bool may_be_dated = named.size() == 1 && (are_twin_headers(survey.header(named[0]), survey.header(column)) ||
                                                    survey.changes(named[0]));
    auto cells = names_day(survey.header(column)) ? std::nullopt : clocks_in(survey, column, 0, may_be_dated);
    const Positions days =
        cells && named.empty() ? survey.mostly(survey.named(may_name_own_time), is_plain_day) : named;
    if (cells && days.size() > 1) {
        survey.head().refuse(
            compose("{} holds times of day, and its days may be in any of {}; name their column with {}",
                    survey.names_of({column}), survey.names_of(days), option::timestamp_column));
    }
    return cells && !days.empty() ? TimeCells{column, days[0], cells->clock, cells->clock_digits}
                                  : std::optional<TimeCells>();
}

/// For days: the time of day that is named for them.
std::optional<TimeCells> with_clock(const Survey& survey, std::size_t day) {
    Positions clocks = survey.named([&](auto header) { return are_twin_headers(survey.header(day), header); });
    clocks = clocks.empty() ? survey.named(names_time_of_day) : clocks;
    return clocks.size() == 1 && survey.all(day, is_bare_day) ? clocks_in(survey, clocks[0], day, true) : std::nullopt;
}

/// Takes the one column that adds a time of day to the days of the time.
bool take_finer(const Survey& survey, const Positions& finer, Layout& layout) {
    const bool takes =
        layout.time && finer.size() == 1 && !layout.rank && !layout.start && !survey.any_row([&](const TableRow& row) {
            const std::string_view value = row.cell(finer[0]);
            return !is_date(value) || !value.starts_with(without_midnight(row.cell(layout.time->column)));
        });
    layout.time = takes ? TimeCells{finer[0]} : layout.time;
    return takes;
}

void find_half_days(const Survey& survey, Layout& layout) {
    const Positions halves = survey.mostly(survey.named(may_name_own_time), is_half_day);
    for (std::optional<TimeCells>* cells : {&layout.time, &layout.start}) {
        const bool is_beside = *cells && std::ranges::count(halves, (*cells)->column + 1) > 0;
        if (is_beside || (*cells && halves.size() == 1 && !layout.start)) {
            (*cells)->half_day = is_beside ? (*cells)->column + 1 : halves[0];
        }
    }
}

}  // namespace

void find_time(const Survey& survey, const LogOptions& options, Layout& layout) {
    if (!layout.time && !options.timestamp_column) {
        layout.time = only_dates(survey);
    }
    // A pattern with no hour describes the column of days that the user had in mind.
    const std::string format = options.timestamp_format.value_or("");
    const bool wants_days = format.find('%') != std::string::npos && format.find_first_of("HIT") == std::string::npos;
    if (layout.time) {
        auto joined = with_day(survey, layout.time->column);
        joined = joined || wants_days ? joined : with_clock(survey, layout.time->column);
        layout.time = joined ? joined : layout.time;
    }
}

// A start that is a time of day has its own day, or else that of the event's time.
TimeCells start_cells(const Survey& survey, std::size_t column, const TimeCells& time) {
    const Positions own = days_named_for(survey, column);
    const auto day = own.size() == 1 ? own[0] : time.date;
    return (day ? clocks_in(survey, column, *day, false) : std::nullopt).value_or(TimeCells{column});
}

void weigh_other_times(const Survey& survey, const LogOptions& options, Layout& layout) {
    if (layout.time && options.timestamp_format.value_or("").find('%') == std::string::npos &&
        survey.all(layout.time->column, may_lack_half_day)) {
        find_half_days(survey, layout);
    }
    if (options.timestamp_column || layout.rival || (!layout.time && layout.rank)) {
        return;
    }
    const TimeCells time = layout.time.value_or(TimeCells());
    const std::string& header = survey.header(time.column);
    const bool is_idle = !layout.time || (!time.date && !survey.changes(time.column));
    const auto read = [](std::string_view it) { return parse_either_way(it).value_or(Instant()); };
    const auto has_day = [&](auto it) { return time.date || names_day(header) || !is_number(it) || it.size() > 6; };
    const auto has_zone = [&](auto it) { return read(it).has_zone || is_number(it) || has_word(header, "utc gmt"); };
    const auto has_fraction = [&](auto it) { return options.order_column || read(it).nanoseconds != 0; };
    const auto is_fine = [&](auto it) { return options.order_column || (!is_idle && (time.date || !is_bare_day(it))); };
    const auto is_finer = [&](std::string_view it) {
        return resembles_time(it) ? is_idle || !is_bare_day(it) : it.size() == 6 && it[0] == '0' && is_digit_run(it);
    };
    for (const Suspect& suspect : {Suspect{Rival::other_days, names_day, is_bare_day, has_day},
                                   {Rival::zones, names_zone, is_zone, has_zone},
                                   {Rival::numbers, names_part_of_second, is_number, has_fraction},
                                   {Rival::finer_time, may_name_own_time, is_finer, is_fine},
                                   {Rival::numbers, names_time_of_day, is_number, is_fine}}) {
        if (layout.time ? !survey.mostly({time.column}, suspect.is_known).empty()
                        : suspect.kind != Rival::finer_time || options.order_column) {
            continue;
        }
        const Positions found = changing(survey, survey.mostly(survey.named(suspect.is_named), suspect.holds));
        if (!found.empty() && !(layout.time && survey.any(time.column, suspect.is_known))) {
            if (suspect.kind != Rival::finer_time || !take_finer(survey, found, layout)) {
                layout.rival = Rival{found[0], suspect.kind};
            }
            return;
        }
    }
}

}  // namespace blindfit
