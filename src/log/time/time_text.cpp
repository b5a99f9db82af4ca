#include "log/time/time_text.hpp"

#include <fmt/format.h>

#include <chrono>

namespace blindfit {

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
    // Written by hand, as a workbook has one for each row.
    std::string text = "0000-00-00T00:00:00";
    const auto put = [&](std::size_t end, std::int64_t number) {
        for (; number > 0; number /= 10) {
            text[--end] = static_cast<char>('0' + number % 10);
        }
    };
    put(4, static_cast<int>(date.year()));
    put(7, static_cast<unsigned>(date.month()));
    put(10, static_cast<unsigned>(date.day()));
    if (!time.has_clock) {
        return text.substr(0, 10);
    }
    const hh_mm_ss clock(local - day);
    put(13, clock.hours().count());
    put(16, clock.minutes().count());
    put(19, clock.seconds().count());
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
