#pragma once

#include <string_view>

// What headers say of days and of times of day.
namespace blindfit {

/// Whether the headers are those of a day and of its time of day, as "End Date" and "End Time" or ERDAT and ERZET are.
[[nodiscard]] bool are_twin_headers(std::string_view day_header, std::string_view clock_header);

[[nodiscard]] bool names_day(std::string_view header);

/// A duration looks like a time of day, so only the header can tell them apart.
[[nodiscard]] bool names_time_of_day(std::string_view header);

}  // namespace blindfit
