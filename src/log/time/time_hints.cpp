#include "log/time/time_hints.hpp"

#include <fmt/format.h>

#include "core/option.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"
#include "log/table/columns.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

/// Such as 20240313.
bool is_numeric_day(std::string_view value) {
    value = without_zero_fraction(value);
    return value.size() == 8 && is_digit_run(value) && resembles_time(value);
}

bool lacks_clock(std::string_view value) {
    return without_midnight(value).find(':') == std::string_view::npos;
}

bool is_clock_in_digits(std::string_view value, std::size_t digits) {
    value = without_zero_fraction(value);
    return is_digit_run(value) && value.size() <= digits && parse_time(fmt::format("20000101 {:0>{}}", value, digits));
}

/// A number too small for seconds since 1970.
bool is_small_number(std::string_view value) {
    return std::min(value.find_first_of(".,"), value.size()) < 10 && parse_decimal(value) && !is_numeric_day(value);
}

bool is_spreadsheet_time(std::string_view value) {
    const double days = parse_decimal(value).value_or(0);
    return days > 30'000 && days < 60'000;
}

/// Nothing unless the column holds times of day.
std::optional<ClockForm> clock_form(const Sample& sample, std::size_t column) {
    const auto is_fraction = [](std::string_view it) { return it[0] == '0' && parse_decimal(it).value_or(1) < 1; };
    const auto has_digits = [&](std::size_t digits) {
        return sample.all(column, [&](std::string_view it) { return is_clock_in_digits(it, digits); });
    };
    const auto is_long = [](std::string_view it) { return without_zero_fraction(it).size() > 2; };
    if ((has_digits(6) || has_digits(4)) && sample.any(column, is_long)) {
        return ClockForm::digits;
    }
    if (sample.all(column, is_fraction) && !sample.all(column, is_digit_run)) {
        return ClockForm::fraction_of_day;
    }
    if (sample.all(column, [](std::string_view it) { return without_dummy_day(it) != it; })) {
        return ClockForm::after_dummy_day;
    }
    const auto is_clock = [](std::string_view it) { return !is_digit_run(it) && is_time_of_day(it); };
    return sample.most(column, is_clock) ? std::optional(ClockForm::text) : std::nullopt;
}

bool may_hold_digit_clocks(const Sample& sample, std::size_t column) {
    const std::string name = fold_name(sample.header(column));
    const auto has_leading_zero = [](std::string_view it) { return it.size() == 6 && it[0] == '0'; };
    return clock_form(sample, column) == ClockForm::digits &&
           (name.find("tim") != std::string::npos || name.find("zeit") != std::string::npos ||
            sample.any(column, has_leading_zero));
}

Sample::Positions clocks_named_for(const Sample& sample, std::size_t day) {
    const auto named = [&](const auto& test) {
        return sample.unused(
            [&](std::size_t column) { return test(sample.header(column)) && sample.filled(column) > 0; });
    };
    const auto twins = named([&](std::string_view header) { return are_twin_headers(sample.header(day), header); });
    return twins.empty() ? named(names_time_of_day) : twins;
}

Sample::Positions days_named_for(const Sample& sample, std::size_t clock) {
    const auto named = [&](const auto& test) {
        return sample.unused(
            [&](std::size_t column) { return test(sample.header(column)) && sample.most(column, lacks_clock); });
    };
    const auto twins = named([&](std::string_view header) { return are_twin_headers(header, sample.header(clock)); });
    return twins.empty() ? named([](std::string_view header) { return fold_name(header) == "date"; }) : twins;
}

void doubt_row_order(const Sample& sample) {
    const auto timed = sample.unused([&](std::size_t column) { return sample.most(column, resembles_time); });
    if (!timed.empty()) {
        sample.warn(
            compose("events are not sorted by time, though {} may hold times; name the column with {}, with dates "
                    "written like 2024-03-13, or give it 'none' to keep the order of the rows",
                    sample.names_of(timed), option::timestamp_column));
    }
}

/// For a table whose headers name no time.
std::optional<TimeCells> guess_time(const Sample& sample) {
    Sample::Positions dated = sample.unused([&](std::size_t column) { return sample.any(column, is_date); });
    if (dated.size() > 1) {
        refuse_log(sample.head().name, sample.head().line,
                   compose("cannot tell which of {} orders the events; choose with {}, or give it 'none' to keep "
                           "the order of the rows",
                           sample.names_of(dated), option::timestamp_column));
    }
    Sample::Positions numeric = sample.unused(
        [&](std::size_t column) { return names_day(sample.header(column)) && sample.all(column, is_numeric_day); });
    if (numeric.size() > 1 && numeric.size() <= choices_listed) {
        std::erase_if(numeric, [&](std::size_t day) {
            return std::ranges::none_of(sample.head().headers, [&](const std::string& header) {
                return are_twin_headers(sample.header(day), header);
            });
        });
    }
    if (dated.empty() && numeric.size() != 1) {
        doubt_row_order(sample);
        return std::nullopt;
    }
    const std::size_t day = dated.empty() ? numeric[0] : dated[0];
    sample.warn(compose("took {} for the time of each event, as no other column holds dates; change that with {}",
                        sample.names_of({day}), option::timestamp_column));
    const Sample::Positions clocks =
        sample.unused([&](std::size_t column) { return clock_form(sample, column) == ClockForm::text; });
    const bool has_twin = !clocks_named_for(sample, day).empty();
    return clocks.size() == 1 && !has_twin && sample.all(day, is_bare_day) ? TimeCells{clocks[0], day} : TimeCells{day};
}

/// Finds the day of a column of times of day: "End Date" for "End Time", else "Date", else the only one there is.
TimeCells with_day(const Sample& sample, std::size_t column) {
    const auto form = clock_form(sample, column);
    const bool numeric = form != ClockForm::text && sample.all(column, is_small_number);
    if (numeric ? names_day(sample.header(column)) : !form) {
        return {column};
    }
    const Sample::Positions named = days_named_for(sample, column);
    const Sample::Positions days = sample.unused([&](std::size_t other) {
        return sample.most(other, [&](std::string_view it) {
            return names_day(sample.header(other)) ? is_bare_day(it)
                                                   : (is_date(it) && lacks_clock(it)) || is_numeric_day(it);
        });
    });
    const Sample::Positions& found = named.empty() ? days : named;
    // Small numbers may as well count steps, unless a header or their length says otherwise.
    const bool is_long = sample.any(column, [](std::string_view it) { return without_zero_fraction(it).size() == 6; });
    if (form && found.size() == 1 && (!numeric || is_long || names_day(sample.header(found[0])))) {
        if (numeric && named.empty()) {
            sample.warn(compose("took {} for the time of day on {}; change that with {}", sample.names_of({column}),
                                sample.names_of(found), option::timestamp_column));
        }
        return {column, found[0], *form};
    }
    const bool holds_own_days = sample.all(column, is_spreadsheet_time) && !sample.all(column, is_digit_run);
    if (form != ClockForm::text && !found.empty() && !holds_own_days) {
        sample.warn(
            fmt::format("{} alone orders the events, and the days in {} are not used; write day and time in one "
                        "column, as in 2024-03-13 09:30",
                        sample.names_of({column}), sample.names_of(found)));
    }
    return {column};
}

/// Days alone leave the events of one day in row order. Takes a finer column if `may_choose` and there is no
/// doubt of it, and otherwise warns of those that there are.
TimeCells refined(const Sample& sample, std::size_t day, bool may_choose) {
    if (!sample.all(day, is_bare_day)) {
        return {day};
    }
    const Sample::Positions clocks = clocks_named_for(sample, day);
    if (const auto form = may_choose && clocks.size() == 1 ? clock_form(sample, clocks[0]) : std::nullopt) {
        return {clocks[0], day, *form};
    }
    const Sample::Positions finer = sample.unused([&](std::size_t column) {
        return std::ranges::count(clocks, column) > 0 || may_hold_digit_clocks(sample, column) ||
               sample.most(column, [](std::string_view it) { return resembles_time(it) && !is_bare_day(it); });
    });
    if (may_choose && finer.size() == 1 &&
        std::ranges::all_of(sample.head().sample, [&](const auto& row) { return falls_on(row[finer[0]], row[day]); })) {
        sample.warn(compose("took {} for the time of each event, as it adds the time of day to {}; change that with {}",
                            sample.names_of(finer), sample.names_of({day}), option::timestamp_column));
        return {finer[0]};
    }
    if (!finer.empty()) {
        sample.warn(
            compose("{} holds days only, so the events of one day keep the order of the rows, though {} may hold "
                    "finer times; name the finer column with {}, which adds the day to a time of day such as 09:30",
                    sample.names_of({day}), sample.names_of(finer), option::timestamp_column));
    }
    return {day};
}

}  // namespace

void settle_time(const Sample& sample, const LogOptions& options, Layout& layout) {
    if (!layout.time && !options.timestamp_column) {
        layout.time = guess_time(sample);
    }
    if (layout.time && !layout.time->date) {
        layout.time = with_day(sample, layout.time->column);
    }
    if (layout.time && !layout.time->date) {
        // A pattern with no hour describes the column of days that the user had in mind.
        const std::string format = options.timestamp_format.value_or("");
        const bool wants_days =
            format.find('%') != std::string::npos && format.find_first_of("HIT") == std::string::npos;
        layout.time = refined(sample, layout.time->column, !options.timestamp_column && !wants_days);
    }
}

// A start that is a time of day has its own day, or else that of the event's time.
TimeCells start_cells(const Sample& sample, std::size_t column, const TimeCells& time) {
    const auto form = clock_form(sample, column);
    const Sample::Positions own = days_named_for(sample, column);
    return form && (own.size() == 1 || time.date) ? TimeCells{column, own.size() == 1 ? own[0] : time.date, *form}
                                                  : TimeCells{column};
}

}  // namespace blindfit
