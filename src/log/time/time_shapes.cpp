#include "log/time/time_shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "log/time/timestamp.hpp"

namespace blindfit {
namespace {

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::array day_month_orders{DateOrder::day_first, DateOrder::month_first};

bool is_digit_run(std::string_view value) {
    return value.find_first_not_of(decimal_digits) == std::string_view::npos;
}

std::optional<Instant> parse_either_way(std::string_view value) {
    const auto time = parse_time(value, {DateOrder::day_first});
    return time ? time : parse_time(value, {DateOrder::month_first});
}

bool opens_with_century(std::string_view digits) {
    return digits.starts_with("19") || digits.starts_with("20");
}

/// Seconds, or a finer unit, from 2001 to 2033; or a date such as 20240313.
bool is_numeric_time(std::string_view digits) {
    return (digits.size() >= 10 && digits.size() <= 19 && digits.size() % 3 == 1 && digits[0] == '1') ||
           (opens_with_century(digits) && parse_time(digits));
}

bool holds_year_and_day(std::string_view value) {
    bool year = false;
    bool day = false;
    while (!value.empty()) {
        const std::string_view run = value.substr(0, value.find_first_not_of(decimal_digits));
        year = year || (run.size() == 4 && opens_with_century(run));
        day = day || run.size() == 1 || run.size() == 2;
        value.remove_prefix(std::max<std::size_t>(run.size(), 1));
    }
    return year && day;
}

}  // namespace

bool is_date(std::string_view value) {
    return !is_digit_run(value) && parse_either_way(value);
}

bool is_bare_day(std::string_view value) {
    const auto time = parse_either_way(without_midnight(value));
    const bool spreadsheet_day = value.size() == 5 && is_digit_run(value);
    return time ? !time->has_clock || (time->seconds + time->offset_minutes * 60) % 86400 == 0 : spreadsheet_day;
}

bool is_time_of_day(std::string_view value) {
    return !value.empty() && !is_date(value) && parse_time(fmt::format("2000-01-01 {}", value)) &&
           value.find_first_not_of(decimal_digits) <= 2;
}

bool falls_on(std::string_view time, std::string_view day) {
    return std::ranges::any_of(day_month_orders, [&](DateOrder order) {
        const auto moment = parse_time(time, {order});
        const auto midnight = parse_time(without_midnight(day), {order});
        if (!moment || !midnight || !moment->has_clock) {
            return false;
        }
        const std::int64_t since = moment->seconds + moment->offset_minutes * 60 - midnight->seconds;
        return since >= 0 && since < 86400;
    });
}

bool resembles_time(std::string_view value) {
    constexpr std::size_t longest_date = 60;
    const std::string_view whole = value.substr(0, value.find_first_of(".,"));
    if (is_digit_run(whole) && is_digit_run(value.substr(std::min(whole.size() + 1, value.size())))) {
        return is_numeric_time(whole);  // An amount such as 10.30 is no time of day.
    }
    return is_date(value) || is_time_of_day(value) || (value.size() <= longest_date && holds_year_and_day(value));
}

std::string_view without_midnight(std::string_view value) {
    const std::size_t gap = value.find_last_of(" T");
    const bool midnight = gap != std::string_view::npos && value.find(':', gap) != std::string_view::npos &&
                          value.find_first_not_of("0:.", gap + 1) == std::string_view::npos;
    return midnight ? value.substr(0, gap) : value;
}

}  // namespace blindfit
