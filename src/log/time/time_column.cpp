#include "log/time/time_column.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <map>
#include <vector>

#include "core/option.hpp"
#include "core/text.hpp"
#include "log/messages.hpp"
#include "log/name_table.hpp"
#include "log/time/spreadsheet_time.hpp"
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
    constexpr std::string_view digits = "0123456789";
    Number number{.digits = std::min(text.find_first_not_of(digits), text.size())};
    if (std::from_chars(text.data(), text.data() + number.digits, number.whole).ec != std::errc()) {
        return std::nullopt;
    }
    text.remove_prefix(number.digits);
    if (!text.empty() && ((text[0] != '.' && text[0] != ',') || text.find_first_not_of(digits, 1) < text.size())) {
        return std::nullopt;
    }
    for (std::size_t place = 1; place <= 9; ++place) {
        number.billionths = number.billionths * 10 + (place < text.size() ? text[place] - '0' : 0);
    }
    return number;
}

Instant since_1970(const Number& number, std::int64_t per_second) {
    const std::int64_t nanoseconds =
        number.whole % per_second * (billion / per_second) + number.billionths / per_second;
    return {
        .seconds = number.whole / per_second, .nanoseconds = static_cast<std::int32_t>(nanoseconds), .has_zone = true};
}

Instant from_spreadsheet_days(const Number& number) {
    return spreadsheet_time(static_cast<double>(number.whole) + static_cast<double>(number.billionths) / billion);
}

constexpr TimeUnit plain_steps{"a plain number that orders the events"};
constexpr TimeUnit spreadsheet_days{"a spreadsheet's count of days"};
constexpr TimeUnit unix_seconds{"seconds since 1970"};
constexpr TimeUnit unix_milliseconds{"milliseconds since 1970", 1000};
constexpr TimeUnit unix_microseconds{"microseconds since 1970", 1'000'000};
constexpr TimeUnit unix_nanoseconds{"nanoseconds since 1970", billion};

/// Told by the digits of the whole part. Null for text, and for 20240313 or 13032024, which must not sort as numbers.
const TimeUnit* unit_of(const std::optional<Number>& number) {
    static const std::map<std::size_t, const TimeUnit*> units{
        {1, &plain_steps},        {2, &plain_steps},        {3, &plain_steps},      {4, &plain_steps},
        {5, &spreadsheet_days},   {6, &plain_steps},        {9, &unix_seconds},     {10, &unix_seconds},
        {13, &unix_milliseconds}, {16, &unix_microseconds}, {19, &unix_nanoseconds}};
    return number && units.contains(number->digits) ? units.at(number->digits) : nullptr;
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
    bool beside_plain_dates = false;  ///< Whether some values need no order.

    [[nodiscard]] std::int64_t span() const { return latest - earliest; }
};

/// The orders that read the most values; none if no value needs one.
std::vector<Reading> best_readings(const TimeRows& rows) {
    std::vector<Reading> readings{{DateOrder::day_first}, {DateOrder::month_first}, {DateOrder::year_first}};
    rows([&](std::string_view, std::string_view text) {
        if (parse_time(text)) {
            for (Reading& reading : readings) {
                reading.beside_plain_dates = true;
            }
            return true;
        }
        for (Reading& reading : readings) {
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
/// ones as text. Gives how many cases have a date that may be so turned.
std::size_t count_swapped_cases(const TimeRows& rows) {
    NameTable cases;
    bool fits = true;
    rows([&](std::string_view case_id, std::string_view text) {
        if (const auto time = parse_time(text)) {
            fits = iso_text(*time).value_or("0000-00-00").substr(8, 2) <= "12";
            cases.number_of(case_id);
        }
        return fits;
    });
    return fits ? cases.size() : 0;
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

TimeColumn::TimeColumn(std::string_view first_value, const std::string& header, const LogOptions& options) {
    if (options.timestamp_format) {
        format_ = parse_time_format(*options.timestamp_format);
        return;
    }
    unit_ = unit_of(parse_number(first_value));
    needs_date_order_ = unit_ == nullptr;
    if (!needs_date_order_) {
        notes_.push_back({holds_dates() ? Note::Level::note : Note::Level::warning,
                          fmt::format("read {} as {}", quote(header), expectation())});
    }
}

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
    if (const std::size_t swapped = readings[0].beside_plain_dates ? count_swapped_cases(rows) : 0; swapped > 0) {
        chosen.notes.push_back(warning(fmt::format(
            "the order of {} is doubtful: {} mixes {} dates with others that are never past the 12th, as when a "
            "spreadsheet has swapped their day and month; export the log again with its dates in one form",
            counted(swapped, "case"), column, name_of(chosen.order))));
    }
    chosen.notes.push_back(
        {Note::Level::note,
         fmt::format(
             "read the dates in {} {}{}", column, name_of(chosen.order),
             readings.size() > 1 ? fmt::format("; {} gives the same traces", name_of(readings[1].order)) : "")});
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
    return unit_ == &spreadsheet_days ? from_spreadsheet_days(*number) : since_1970(*number, unit_->per_second);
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
