#include "log/time/timestamp.hpp"

#include <fmt/compile.h>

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
