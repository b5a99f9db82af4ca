#pragma once

#include <compare>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace blindfit {

/// A point in time. One written with no zone counts as UTC.
struct Instant {
    std::int64_t seconds = 0;  ///< Since 1970-01-01T00:00:00Z.
    std::int32_t nanoseconds = 0;
    std::int16_t offset_minutes = 0;  ///< Of the clock that it was written by. Not compared.
    bool has_zone = false;
    bool has_clock = true;  ///< False for a bare date.

    bool operator==(const Instant& other) const { return (*this <=> other) == 0; }
    std::strong_ordering operator<=>(const Instant& other) const {
        return std::pair(seconds, nanoseconds) <=> std::pair(other.seconds, other.nanoseconds);
    }
};

/// Stands for a missing time, and is later than every real one.
inline constexpr Instant no_time{std::numeric_limits<std::int64_t>::max()};

/// No time only if neither is one.
[[nodiscard]] inline Instant later_of(const Instant& one, const Instant& other) {
    return one == no_time || (other != no_time && other > one) ? other : one;
}

/// How to read a date such as 06/11/12. One that opens with four digits or names its month needs none.
enum class DateOrder { none, day_first, month_first, year_first };

/// How the values of one column are read.
struct TimeFormat {
    DateOrder order = DateOrder::none;
    std::string pattern;  ///< With strptime's directives and %f. If empty, all ordinary spellings are read.
};

/// Reads the value of --timestamp-format. Throws Error (invalid_usage).
[[nodiscard]] TimeFormat parse_time_format(std::string_view option);

/// Nothing if `text`, as a whole, is not a real date with an optional time and zone.
[[nodiscard]] std::optional<Instant> parse_time(std::string_view text, const TimeFormat& format = {});

/// ISO 8601, by the clock and to the precision that the time was written with. `parse_time` reads it back.
/// Nothing for no_time, or for a year that does not have four digits.
[[nodiscard]] std::optional<std::string> iso_text(const Instant& time);

}  // namespace blindfit
