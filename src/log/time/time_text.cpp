// Times to ISO text, and from a spreadsheet's counts.

#include "log/time/time_shapes.hpp"

#include <fmt/compile.h>

#include <chrono>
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

std::optional<std::string> iso_text(const Instant& time) {
    using namespace std::chrono;
    if (time == no_time) {
        return std::nullopt;
    }
    const sys_seconds local(seconds(time.seconds) + minutes(time.offset_minutes));
    if (local < sys_days(year(1000) / 1 / 1) || local >= sys_days(year(10000) / 1 / 1)) {
        return std::nullopt;
    }
    const sys_days day = floor<days>(local);
    const year_month_day date(day);
    std::string text = fmt::format(FMT_COMPILE("{}-{:02}-{:02}"), static_cast<int>(date.year()),
                                   static_cast<unsigned>(date.month()), static_cast<unsigned>(date.day()));
    if (!time.has_clock) {
        return text;
    }
    const hh_mm_ss clock(local - day);
    text += fmt::format(FMT_COMPILE("T{:02}:{:02}:{:02}"), clock.hours().count(), clock.minutes().count(),
                        clock.seconds().count());
    if (time.nanoseconds != 0) {
        text += fmt::format(".{:09}", time.nanoseconds);
        while (text.ends_with("000")) {
            text.resize(text.size() - 3);
        }
    }
    if (time.has_zone) {
        const int offset = std::abs(time.offset_minutes);
        text += fmt::format("{}{:02}:{:02}", time.offset_minutes < 0 ? '-' : '+', offset / 60, offset % 60);
    }
    return text;
}

}  // namespace blindfit
