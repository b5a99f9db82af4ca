#pragma once

#include <string>

#include "log/time/timestamp.hpp"

// A spreadsheet holds a time as a count of days, with the time of day as its fraction.
namespace blindfit {

/// What a count from 1904 lacks to be one from 1900.
inline constexpr double days_from_1900_to_1904 = 1462;

/// The time of a count from 1900. It is rounded to the millisecond if that is all but exact, else to the microsecond.
[[nodiscard]] Instant spreadsheet_time(double days);

/// Such as "09:30:00" or "09:30:00.250", for a count that is not negative. From one day on, the hours exceed 23.
[[nodiscard]] std::string clock_text(double days);

}  // namespace blindfit
