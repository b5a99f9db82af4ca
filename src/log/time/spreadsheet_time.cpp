#include "log/time/spreadsheet_time.hpp"

#include <fmt/format.h>

#include <cmath>

namespace blindfit {
namespace {

constexpr std::int64_t million = 1'000'000;

/// A count that was cut to nine decimals is up to 87 microseconds off.
std::int64_t microseconds_of(double days) {
    const std::int64_t exact = std::llround(days * 86400 * million);
    const std::int64_t rounded = (exact + 500) / 1000 * 1000;
    return std::abs(exact - rounded) < 90 ? rounded : exact;
}

}  // namespace

Instant spreadsheet_time(double days) {
    constexpr std::int64_t day_of_1970 = 25569;
    const double whole = std::floor(days);
    const std::int64_t microseconds = microseconds_of(days - whole);
    // Excel counts a 29 February 1900, which there never was.
    const std::int64_t day = static_cast<std::int64_t>(whole) + (whole >= 1 && whole < 60 ? 1 : 0);
    return {(day - day_of_1970) * 86400 + microseconds / million,
            static_cast<std::int32_t>(microseconds % million * 1000)};
}

std::string clock_text(double days) {
    const std::int64_t microseconds = microseconds_of(days);
    const std::int64_t seconds = microseconds / million;
    std::string text = fmt::format("{:02}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
    if (microseconds % million != 0) {
        text += fmt::format(".{:06}", microseconds % million);
        text.resize(text.size() - (text.ends_with("000") ? 3 : 0));
    }
    return text;
}

}  // namespace blindfit
