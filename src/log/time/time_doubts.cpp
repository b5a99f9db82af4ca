#include "log/time/time_hints.hpp"

#include <fmt/format.h>

#include <set>

#include "core/option.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"
#include "log/table/columns.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

/// A spreadsheet or a database puts some day, often that of the export, before a time of day.
void replace_dummy_day(const Sample& sample, const LogOptions& options, Layout& layout) {
    const TableHead& head = sample.head();
    const std::size_t time = layout.time->column;
    std::set<std::string_view> own_days;
    const bool has_clocks = sample.all(time, [&](std::string_view it) {
        own_days.insert(it.substr(0, clock_position(it)));
        return is_date(it) && it.find(':') != std::string_view::npos;
    });
    if (!has_clocks || own_days.size() != 1) {
        return;
    }
    const Sample::Positions days = sample.unused([&](std::size_t day) {
        const auto differs = [&](const Sample::Row& row) {
            return is_date(row[time]) && is_date(row[day]) && !falls_on(row[time], row[day]);
        };
        const bool is_twin = are_twin_headers(head.headers[day], head.headers[time]);
        return sample.all(day, is_bare_day) &&
               ((is_twin && std::ranges::any_of(head.sample, differs)) ||
                ((is_twin || are_twin_headers(head.headers[day], "time")) && sample.cases_varying_in(day) > 0));
    });
    if (days.empty()) {
        return;
    }
    const bool joins = days.size() == 1 && !options.timestamp_column;
    if (joins) {
        layout.time = TimeCells{time, days[0], ClockForm::after_any_day};
    }
    sample.warn(compose(
        "{} has the same day in all of the first rows, {}", sample.names_of({time}),
        joins ? compose("so the days were taken from {}; to use it alone, name it with {}", sample.names_of(days),
                        option::timestamp_column)
              : fmt::format("and the other days in {} are not used; if they are the true ones, write day and time in "
                            "one column",
                            sample.names_of(days))));
}

void replace_time_of_case(const Sample& sample, Layout& layout) {
    const TableHead& head = sample.head();
    const std::size_t time = layout.time->column;
    if (sample.cases_varying_in(time) > 0) {
        return;
    }
    // Starts settle equal times anyway.
    const Sample::Positions starts = start_columns(head.headers);
    const Sample::Positions rivals = sample.unused([&](std::size_t column) {
        return std::ranges::count(starts, column) == 0 && !names_plan(head.headers[column]) &&
               sample.most(column, resembles_time) && sample.cases_varying_in(column) > 0 &&
               (names_day(head.headers[column]) || sample.most(column, is_date));
    });
    if (rivals.empty()) {
        return;
    }
    const bool takes = rivals.size() == 1 && sample.all(rivals[0], is_date) &&
                       sample.filled(rivals[0]) == head.sample.size() && !sample.all(rivals[0], is_bare_day);
    if (takes) {
        layout.time = TimeCells{rivals[0]};
    }
    sample.warn(compose(
        "in the first rows, {} never changes within a case, while {} does in {}; {}; choose with {}",
        sample.names_of({time}), sample.names_of(rivals), counted(sample.cases_varying_in(rivals[0]), "case"),
        takes ? "took the latter for the time of each event" : "the former was used, and may not order the events",
        option::timestamp_column));
}

void find_half_day(const Sample& sample, const LogOptions& options, Layout& layout) {
    const Sample::Positions found = sample.unused([&](std::size_t column) {
        return sample.all(column, [](std::string_view it) { return fold_name(it) == "am" || fold_name(it) == "pm"; });
    });
    if (found.empty() || !sample.all(layout.time->column, may_lack_half_day)) {
        return;
    }
    // Under another header it may be a shift, and beside a start it may belong to that.
    const std::string name = fold_name(sample.header(found[0]));
    const bool is_named = name.find("ampm") != std::string::npos || name.starts_with("meridi");
    if (found.size() == 1 && is_named && !layout.start && !options.timestamp_format) {
        layout.time->half_day = found[0];
        return;
    }
    sample.warn(
        fmt::format("the AM and PM in {} are not used, so afternoons may come before mornings; if they belong to {}, "
                    "write them in that column",
                    sample.names_of(found), sample.names_of({layout.time->column})));
}

bool is_zone_offset(std::string_view value) {
    return value.size() >= 5 && (value[0] == '+' || value[0] == '-') &&
           (value[3] == ':' || value.ends_with("00") || value.ends_with("30")) &&
           parse_time(fmt::format("2000-01-01T00:00:00{}", value));
}

void doubt_zones(const Sample& sample, const Layout& layout) {
    const auto has_zone = [](std::string_view it) {
        const auto time = parse_time(it, {DateOrder::day_first});
        return time && time->has_zone;
    };
    const Sample::Positions found = sample.unused([&](std::size_t column) {
        const std::string name = fold_name(sample.header(column));
        const bool is_named = name.find("timezone") != std::string::npos || name.ends_with("utcoffset") ||
                              name == "tz" || name == "tzoffset" || name == "tzone" || name == "zeitzone";
        return sample.cases_varying_in(column) > 0 && (is_named || sample.all(column, is_zone_offset));
    });
    if (!found.empty() && !sample.any(layout.time->column, has_zone) &&
        !sample.all(layout.time->column, parse_decimal)) {
        sample.warn(
            fmt::format("the zones in {} are not used, though they change within {} of the first rows; write each "
                        "time with its zone, as in 2024-03-13 09:30+01:00",
                        sample.names_of(found), counted(sample.cases_varying_in(found[0]), "case")));
    }
}

void doubt_parts_of_seconds(const Sample& sample, const Layout& layout) {
    constexpr std::string_view names =
        "ms msec msecs milli millis millisecond milliseconds usec micros microseconds nanos nanoseconds";
    const auto has_fraction = [](std::string_view it) {
        const auto time = parse_time(it, {DateOrder::day_first});
        return time && time->nanoseconds != 0;
    };
    const Sample::Positions found = sample.unused([&](std::size_t column) {
        return is_listed(fold_name(sample.header(column)), names) && sample.all(column, parse_decimal);
    });
    if (!found.empty() && !sample.any(layout.time->column, has_fraction)) {
        sample.warn(
            compose("{} is not used, and may hold parts of a second; to order the events of one second by it, "
                    "name it with {}, or else give that 'none'",
                    sample.names_of({found[0]}), option::order_column));
    }
}

}  // namespace

void weigh_rival_times(const Sample& sample, const LogOptions& options, Layout& layout) {
    const auto is_doubted = [&] { return std::ranges::count(layout.notes, Note::Level::warning, &Note::level) > 0; };
    replace_dummy_day(sample, options, layout);
    if (!options.timestamp_column && !options.timestamp_format && !is_doubted()) {
        replace_time_of_case(sample, layout);
    }
}

void find_time_parts(const Sample& sample, const LogOptions& options, Layout& layout) {
    find_half_day(sample, options, layout);
    doubt_zones(sample, layout);
    if (!options.order_column) {
        doubt_parts_of_seconds(sample, layout);
    }
}

}  // namespace blindfit
