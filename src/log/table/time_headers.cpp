#include "log/table/time_headers.hpp"

#include <algorithm>
#include <array>
#include <string>
#include <utility>

#include "log/labels/near_match.hpp"

namespace blindfit {

bool are_twin_headers(std::string_view day_header, std::string_view clock_header) {
    constexpr std::array<std::pair<std::string_view, std::string_view>, 9> words{{{"date", "time"},
                                                                                  {"day", "time"},
                                                                                  {"datum", "zeit"},
                                                                                  {"datum", "uhrzeit"},
                                                                                  {"dat", "zet"},
                                                                                  {"dat", "tim"},
                                                                                  {"dt", "tm"},
                                                                                  {"fecha", "hora"},
                                                                                  {"data", "hora"}}};
    const std::string day = fold_name(day_header);
    const std::string clock = fold_name(clock_header);
    return std::ranges::any_of(words, [&](const auto& pair) {
        const std::size_t at = day.rfind(pair.first);
        return at != std::string::npos && std::string(day).replace(at, pair.first.size(), pair.second) == clock;
    });
}

bool names_day(std::string_view header) {
    const std::string name = fold_name(header);
    return name.find("dat") != std::string::npos || name.ends_with("dt") || name.ends_with("day") ||
           name.starts_with("fecha");
}

bool names_time_of_day(std::string_view header) {
    constexpr std::array<std::string_view, 19> names{
        "hour", "timeofday", "clock",  "clocktime", "localtime", "timeutc", "uhrzeit", "zeit",  "heure", "hora",
        "ora",  "tijd",      "hhmmss", "hhmm",      "uzeit",     "utime",   "cputm",   "erzet", "aezet"};
    return std::ranges::find(names, fold_name(header)) != names.end();
}

}  // namespace blindfit
