#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "log/table/table.hpp"

namespace blindfit {

/// How a time of day is written in a column of its own.
enum class ClockForm {
    text,             ///< 09:30
    digits,           ///< 093000 or 0930, with its leading zeros or without
    fraction_of_day,  ///< 0.395833
    after_dummy_day,  ///< 1899-12-30 09:30
    after_any_day,    ///< 2024-06-01 09:30, where that day means nothing
};

/// Where a row has a time: in one column, or as a day in one and a time of day in another.
struct TimeCells {
    std::size_t column = 0;
    std::optional<std::size_t> date;  ///< The day, where `column` holds the time of day alone.
    ClockForm clock = ClockForm::text;
    std::size_t clock_digits = 6;
    std::optional<std::size_t> half_day;  ///< AM or PM.

    /// Goes through the table to see whether digits stand for hours and minutes only.
    void settle_digits(Table& table);

    /// The time as one text, which may lie in `buffer`. Empty if any part is missing.
    [[nodiscard]] std::string_view text(const TableRow& row, std::string& buffer) const;
};

/// A missing value, or the zero date of MySQL and SAP.
[[nodiscard]] bool is_missing_time(std::string_view value);

}  // namespace blindfit
