#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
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

/// The day that a time is on by its own clock, counted from 1970.
[[nodiscard]] std::int64_t day_of(const Instant& time);

/// Whether this is a day that programs write where they have none, such as 1900-01-01 or 9999-12-31.
[[nodiscard]] bool is_placeholder_day(std::int64_t day);

/// A date that parse_time reads, with or without a time. A run of digits is more often an id, and is not one.
[[nodiscard]] bool is_date(std::string_view value);

/// A day with no time of day, or with midnight for one.
[[nodiscard]] bool is_bare_day(std::string_view value);

[[nodiscard]] bool is_time_of_day(std::string_view value);

/// Whether `time` is a date and a time on the day that `day` names.
[[nodiscard]] bool falls_on(std::string_view time, std::string_view day);

/// A guess that also takes in spellings that cannot be read, such as "14. März 2024", and counts since 1970.
[[nodiscard]] bool resembles_time(std::string_view value);

/// Where a time of day such as 09:30 begins, after any day.
[[nodiscard]] std::size_t clock_position(std::string_view value);

/// Whether a value ends in a time of day whose hour is from 1 to 12, with no AM, PM or zone.
[[nodiscard]] bool may_lack_half_day(std::string_view value);

/// Drops the "00:00:00" that databases and spreadsheets put after a day.
[[nodiscard]] std::string_view without_midnight(std::string_view value);

/// Drops a day such as 1899-12-30, which databases put before a time of day that has none.
[[nodiscard]] std::string_view without_dummy_day(std::string_view value);

}  // namespace blindfit
