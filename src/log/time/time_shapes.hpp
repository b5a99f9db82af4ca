#pragma once

#include <string_view>

// What a single value looks like, for telling which columns hold times.
namespace blindfit {

/// A date that parse_time reads, with or without a time. A run of digits is more often an id, and is not one.
[[nodiscard]] bool is_date(std::string_view value);

/// A day with no time of day, or with midnight for one.
[[nodiscard]] bool is_bare_day(std::string_view value);

[[nodiscard]] bool is_time_of_day(std::string_view value);

/// Whether `time` is a date and a time on the day that `day` names.
[[nodiscard]] bool falls_on(std::string_view time, std::string_view day);

/// A guess that also takes in spellings that cannot be read, such as "14. März 2024", and counts since 1970.
[[nodiscard]] bool resembles_time(std::string_view value);

/// Drops the "00:00:00" that databases and spreadsheets put after a day.
[[nodiscard]] std::string_view without_midnight(std::string_view value);

}  // namespace blindfit
