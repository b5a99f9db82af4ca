#include "log/table/time_parts.hpp"

#include <fmt/format.h>

#include <array>

#include "core/option.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

void find_half_day(const Sample& sample, const LogOptions& options, Layout& layout) {
    const Sample::Positions found = sample.unused([&](std::size_t column) {
        return sample.all(column, [](std::string_view it) { return fold_name(it) == "am" || fold_name(it) == "pm"; });
    });
    if (found.empty() || !sample.all(layout.time->column, may_lack_half_day)) {
        return;
    }
    // Under another header it may be a shift, and beside a start it may belong to that.
    const std::string name = fold_name(sample.head().headers[found[0]]);
    const bool is_named = name.find("ampm") != std::string::npos || name.starts_with("meridi");
    if (found.size() == 1 && is_named && !layout.start && !options.timestamp_format) {
        layout.time->half_day = found[0];
        return;
    }
    layout.notes.push_back(warning(
        fmt::format("the AM and PM in {} are not used, so afternoons may come before mornings; if they belong to {}, "
                    "write them in that column",
                    sample.names_of(found), sample.names_of({layout.time->column}))));
}

bool is_zone_offset(std::string_view value) {
    return value.size() >= 5 && (value[0] == '+' || value[0] == '-') &&
           (value[3] == ':' || value.ends_with("00") || value.ends_with("30")) &&
           parse_time(fmt::format("2000-01-01T00:00:00{}", value));
}

void doubt_zones(const Sample& sample, Layout& layout) {
    const auto has_zone = [](std::string_view it) {
        const auto time = parse_time(it, {DateOrder::day_first});
        return time && time->has_zone;
    };
    const Sample::Positions found = sample.unused([&](std::size_t column) {
        const std::string name = fold_name(sample.head().headers[column]);
        const bool is_named = name.find("timezone") != std::string::npos || name.ends_with("utcoffset") ||
                              name == "tz" || name == "tzoffset" || name == "tzone" || name == "zeitzone";
        return sample.cases_varying_in(column) > 0 && (is_named || sample.all(column, is_zone_offset));
    });
    if (!found.empty() && !sample.any(layout.time->column, has_zone) &&
        !sample.all(layout.time->column, parse_decimal)) {
        layout.notes.push_back(warning(
            fmt::format("the zones in {} are not used, though they change within {} of the first rows; write each "
                        "time with its zone, as in 2024-03-13 09:30+01:00",
                        sample.names_of(found), counted(sample.cases_varying_in(found[0]), "case"))));
    }
}

void doubt_parts_of_seconds(const Sample& sample, Layout& layout) {
    constexpr std::array<std::string_view, 12> names{"ms",     "msec",         "msecs",        "milli",
                                                     "millis", "millisecond",  "milliseconds", "usec",
                                                     "micros", "microseconds", "nanos",        "nanoseconds"};
    const auto has_fraction = [](std::string_view it) {
        const auto time = parse_time(it, {DateOrder::day_first});
        return time && time->nanoseconds != 0;
    };
    const Sample::Positions found = sample.unused([&](std::size_t column) {
        return std::ranges::count(names, fold_name(sample.head().headers[column])) > 0 &&
               sample.all(column, parse_decimal);
    });
    if (!found.empty() && !sample.any(layout.time->column, has_fraction)) {
        layout.notes.push_back(
            warning(compose("{} is not used, and may hold parts of a second; to order the events of one second by it, "
                            "name it with {}, or else give that 'none'",
                            sample.names_of({found[0]}), option::order_column)));
    }
}

}  // namespace

void find_time_parts(const Sample& sample, const LogOptions& options, Layout& layout) {
    find_half_day(sample, options, layout);
    doubt_zones(sample, layout);
    if (!options.order_column) {
        doubt_parts_of_seconds(sample, layout);
    }
}

}  // namespace blindfit
