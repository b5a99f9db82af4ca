#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "log/time/timestamp.hpp"

// What a single value looks like, for telling which columns hold times.
namespace blindfit {

[[nodiscard]] bool is_digit_run(std::string_view value);

/// Drops the ".0" that a whole number gets in a column of floats.
[[nodiscard]] std::string_view without_zero_fraction(std::string_view value);

/// Digits alone.
[[nodiscard]] std::optional<std::size_t> parse_count(std::string_view text);

/// With a point or a comma before its decimals.
[[nodiscard]] std::optional<double> parse_decimal(std::string_view value);

[[nodiscard]] inline bool is_number(std::string_view value) {
    return parse_decimal(value).has_value();
}

/// The day that a time is on by its own clock, counted from 1970.
[[nodiscard]] std::int64_t day_of(const Instant& time);

/// Its seconds since midnight, by that clock.
[[nodiscard]] std::int64_t clock_of(const Instant& time);

/// Whether this is a day that programs write where they have none, such as 1900-01-01 or 9999-12-31.
[[nodiscard]] bool is_placeholder_day(std::int64_t day);

[[nodiscard]] std::optional<Instant> parse_either_way(std::string_view value);

/// A date that parse_time reads, with or without a time. A run of digits is more often an id, and is not one.
[[nodiscard]] bool is_date(std::string_view value);

/// A day with no time of day, or with midnight for one.
[[nodiscard]] bool is_bare_day(std::string_view value);

[[nodiscard]] bool is_time_of_day(std::string_view value);
/// Such as 930 in four digits, or 93000 in six.
[[nodiscard]] bool is_clock_in_digits(std::string_view value, std::size_t digits);
[[nodiscard]] bool is_half_day(std::string_view value);

/// A guess that also takes in spellings that cannot be read, such as "14. März 2024", and counts since 1970.
[[nodiscard]] bool resembles_time(std::string_view value);

/// Where a time of day such as 09:30 begins, after any day.
[[nodiscard]] std::size_t clock_position(std::string_view value);

/// Whether a value ends in a time of day whose hour is from 1 to 12, with no AM, PM or zone.
[[nodiscard]] bool may_lack_half_day(std::string_view value);

/// Drops the "00:00:00" that databases and spreadsheets put after a day.
[[nodiscard]] std::string_view without_midnight(std::string_view value);

// A spreadsheet holds a time as a count of days, with the time of day as its fraction.

/// What a count from 1904 lacks to be one from 1900.
inline constexpr double days_from_1900_to_1904 = 1462;

/// The time of a count from 1900. It is rounded to the millisecond if that is all but exact, else to the microsecond.
[[nodiscard]] Instant spreadsheet_time(double days);

/// Such as "09:30:00" or "09:30:00.250", for a count that is not negative. From one day on, the hours exceed 23.
[[nodiscard]] std::string clock_text(double days);

}  // namespace blindfit
