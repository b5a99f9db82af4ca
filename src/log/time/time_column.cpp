#include "log/time/time_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <limits>
#include <vector>

#include "core/option.hpp"
#include "core/text.hpp"
#include "log/messages.hpp"
#include "log/name_table.hpp"
#include "log/time/time_shapes.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {
namespace {

constexpr std::int64_t billion = 1'000'000'000;

struct Number {
    std::int64_t whole = 0;
    std::int64_t billionths = 0;
    std::size_t digits = 0;  ///< Of the whole part.
};

std::optional<Number> parse_number(std::string_view text) {
    Number number{.digits = std::min(text.find_first_of(".,"), text.size())};
    const std::string_view fraction = text.substr(std::min(number.digits + 1, text.size()));
    for (std::size_t place = 0; place < 9; ++place) {
        number.billionths = number.billionths * 10 + (place < fraction.size() ? fraction[place] - '0' : 0);
    }
    const bool is_read = is_digit_run(text.substr(0, number.digits)) && is_digit_run(fraction) &&
                         std::from_chars(text.data(), text.data() + text.size(), number.whole).ec == std::errc();
    return is_read ? std::optional(number) : std::nullopt;
}

Instant since_1970(const Number& number, std::int64_t per_second) {
    const std::int64_t nanoseconds =
        number.whole % per_second * (billion / per_second) + number.billionths / per_second;
    return {
        .seconds = number.whole / per_second, .nanoseconds = static_cast<std::int32_t>(nanoseconds), .has_zone = true};
}

constexpr std::array<TimeUnit, 6> time_units{{{"a spreadsheet's count of days", 5, 5},
                                              {"a plain number that orders the events", 1, 6},
                                              {"seconds since 1970", 9, 10},
                                              {"milliseconds since 1970", 13, 13, 1000},
                                              {"microseconds since 1970", 16, 16, 1'000'000},
                                              {"nanoseconds since 1970", 19, 19, billion}}};
constexpr const TimeUnit& spreadsheet_days = time_units[0];
constexpr const TimeUnit& plain_steps = time_units[1];

/// Null for text, and for 20240313 or 13032024, which must not sort as numbers.
const TimeUnit* unit_of(const std::optional<Number>& number) {
    const auto unit = std::ranges::find_if(time_units, [digits = number ? number->digits : 0](const TimeUnit& it) {
        return digits >= it.least_digits && digits <= it.most_digits;
    });
    return unit == time_units.end() ? nullptr : &*unit;
}

std::string_view name_of(DateOrder order) {
    return order == DateOrder::day_first ? "day-first" : order == DateOrder::month_first ? "month-first" : "year-first";
}

/// How well one date order fits a column.
struct Reading {
    DateOrder order = DateOrder::none;
    std::size_t readable = 0;
    std::int64_t earliest = std::numeric_limits<std::int64_t>::max();
    std::int64_t latest = std::numeric_limits<std::int64_t>::min();

    [[nodiscard]] std::int64_t span() const { return latest - earliest; }
};

/// The orders that read the most values; none if no value needs one.
std::vector<Reading> best_readings(const TimeRows& rows) {
    std::vector<Reading> readings{{DateOrder::day_first}, {DateOrder::month_first}, {DateOrder::year_first}};
    rows([&](std::string_view, std::string_view text) {
        for (Reading& reading : std::span(readings).first(needs_order(text) ? readings.size() : 0)) {
            if (const auto time = parse_time(text, {reading.order})) {
                ++reading.readable;
                reading.earliest = std::min(reading.earliest, time->seconds);
                reading.latest = std::max(reading.latest, time->seconds);
            }
        }
        return true;
    });
    const std::size_t most = std::ranges::max(readings, {}, &Reading::readable).readable;
    std::erase_if(readings, [&](const Reading& reading) { return reading.readable < most || most == 0; });
    // Nearly every 13/03/24 can also be read as 2013-03-24, with days turned into years. That rarer reading stays
    // in the running only if it makes the log shorter.
    if (readings.size() > 1 && readings.back().order == DateOrder::year_first &&
        std::ranges::min_element(readings, {}, &Reading::span)->order != DateOrder::year_first) {
        readings.pop_back();
    }
    return readings;
}

/// A spreadsheet that expects the other order turns the dates up to the 12th into wrong ones, and leaves the later
/// ones as text.
bool looks_swapped(const TimeRows& rows, DateOrder order) {
    bool fits = true;
    bool mixes = false;
    rows([&](std::string_view, std::string_view text) {
        const auto time = parse_time(text, {order});
        mixes = mixes || (time && !needs_order(text));
        fits = !time || (iso_text(*time).value_or("0000-00-00").substr(8, 2) > "12") == needs_order(text);
        return fits;
    });
    return fits && mixes;
}

/// A value that the two orders read differently, in a way that matters: with `scoped` any difference does, and
/// otherwise only one that changes the order within a case.
std::optional<std::string> find_conflict(const TimeRows& rows, DateOrder first, DateOrder second, bool scoped) {
    struct TwoTimes {
        std::uint32_t owner = 0;
        Instant first;
        Instant second;
        std::size_t position = 0;
    };
    std::vector<TwoTimes> times;
    NameTable cases;
    std::optional<std::string> conflict;
    std::size_t position = 0;
    rows([&](std::string_view case_id, std::string_view text) {
        const auto one = parse_time(text, {first});
        const auto other = parse_time(text, {second});
        if (one && other && (!scoped || one == other)) {
            times.push_back({cases.number_of(case_id), *one, *other, position});
        } else if (one || other) {
            conflict = text;
        }
        ++position;
        return !conflict;
    });
    std::ranges::stable_sort(times, {}, [](const TwoTimes& row) { return std::pair(row.owner, row.first); });
    const auto clash = std::ranges::adjacent_find(times, [](const TwoTimes& left, const TwoTimes& right) {
        return left.owner == right.owner && (left.first <=> right.first) != (left.second <=> right.second);
    });
    if (!conflict && clash != times.end()) {
        std::size_t rows_before = (clash->first != clash->second ? clash : clash + 1)->position;
        rows([&](std::string_view, std::string_view text) {
            conflict = text;
            return rows_before-- > 0;
        });
    }
    return conflict;
}

}  // namespace

bool needs_order(std::string_view text) {
    return !is_digit_run(text.substr(0, 4)) && (text.find_first_not_of("0123456789-/.") > 4 || !parse_time(text));
}

TimeColumn::TimeColumn(std::string_view first_value, const LogOptions& options)
    : format_(options.timestamp_format ? parse_time_format(*options.timestamp_format) : TimeFormat()),
      unit_(options.timestamp_format ? nullptr : unit_of(parse_number(first_value))),
      is_given_(options.timestamp_format) {}

DateReading settle_date_order(const TimeRows& rows, const std::string& name, const std::string& header, bool scoped) {
    const std::vector<Reading> readings = best_readings(rows);
    if (readings.empty()) {
        return {};
    }
    const std::string column = quote(header);
    DateReading chosen{readings[0].order};
    for (const Reading& rival : std::span(readings).subspan(1)) {
        if (const auto value = find_conflict(rows, chosen.order, rival.order, scoped)) {
            refuse_log(name, 0,
                       compose("the day/month order of {} is ambiguous: dates such as {} can be read {} or {}, with "
                               "different results; give {}, month-first or a pattern such as '%y/%m/%d %H:%M'",
                               column, quote(*value), name_of(chosen.order), name_of(rival.order),
                               option::timestamp_format.with("day-first")));
        }
    }
    if (chosen.order != DateOrder::year_first && looks_swapped(rows, chosen.order)) {
        refuse_log(
            name, 0,
            compose("{} mixes {} dates past the 12th with others that never are, as when a spreadsheet has swapped "
                    "their day and month; export the log again, or if they are right as they stand, give {}",
                    column, name_of(chosen.order), option::timestamp_format.with(name_of(chosen.order))));
    }
    chosen.notes.push_back(remark(
        fmt::format("read the dates in {} {}{}", column, name_of(chosen.order),
                    readings.size() > 1 ? fmt::format("; {} gives the same traces", name_of(readings[1].order)) : "")));
    return chosen;
}

std::optional<Instant> TimeColumn::read(std::string_view text) const {
    if (unit_ == nullptr) {
        return parse_time(text, format_);
    }
    const auto number = parse_number(text);
    const bool counts_up = unit_ == &plain_steps || unit_ == &spreadsheet_days;
    if (!number || (counts_up ? number->digits > 12 : unit_of(number) != unit_)) {
        return std::nullopt;
    }
    return unit_ == &spreadsheet_days ? spreadsheet_time(parse_decimal(text).value_or(0))
                                      : since_1970(*number, unit_->per_second);
}

bool TimeColumn::holds_dates() const {
    return unit_ != &plain_steps;
}

std::string TimeColumn::expectation() const {
    if (!format_.pattern.empty()) {
        return "a time of the form " + quote(format_.pattern);
    }
    return format_.order == DateOrder::none
               ? std::string(unit_ != nullptr ? unit_->name : "a date with an optional time")
               : fmt::format("a {} date with an optional time", name_of(format_.order));
}

}  // namespace blindfit
