#include "log/time/time_shapes.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <chrono>
#include <cmath>

#ifdef __EMSCRIPTEN__
#include <fast_float/fast_float.h>
#endif

#include "log/labels/near_match.hpp"

namespace blindfit {
namespace {

constexpr std::string_view decimal_digits = "0123456789";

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

bool is_digit_run(std::string_view value) {
    return std::ranges::all_of(value, [](char c) { return c >= '0' && c <= '9'; });
}

std::string_view without_zero_fraction(std::string_view value) {
    const std::string_view whole = value.substr(0, value.size() - 2);
    return value.size() > 2 && value.ends_with(".0") && is_digit_run(whole) ? whole : value;
}

std::optional<std::size_t> parse_count(std::string_view text) {
    std::size_t count = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), count);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(count) : std::nullopt;
}

std::optional<double> parse_decimal(std::string_view value) {
    std::string with_point;
    if (value.find(',') != std::string_view::npos) {
        with_point = value;
        std::ranges::replace(with_point, ',', '.');
        value = with_point;
    }
    double number = 0;
    const char* end = value.data() + value.size();
#ifdef __EMSCRIPTEN__  // Its standard library reads only integers.
    const auto result = fast_float::from_chars(value.data(), end, number);
#else
    const auto result = std::from_chars(value.data(), end, number);
#endif
    return result.ec == std::errc() && result.ptr == end && std::isfinite(number) ? std::optional(number)
                                                                                  : std::nullopt;
}

std::int64_t day_of(const Instant& time) {
    return (time.seconds + time.offset_minutes * 60 - clock_of(time)) / 86400;
}

std::int64_t clock_of(const Instant& time) {
    return ((time.seconds + time.offset_minutes * 60) % 86400 + 86400) % 86400;
}

bool is_placeholder_day(std::int64_t day) {
    using namespace std::chrono;
    constexpr auto number = [](year_month_day date) { return sys_days(date).time_since_epoch().count(); };
    // The first days of the usual calendars in programs, a zone's width either side, and 1900 in two digits.
    // Far years are never meant.
    constexpr std::array<std::int64_t, 8> days{
        number(1899y / 12 / 30), number(1899y / 12 / 31), number(1900y / 1 / 1), number(1901y / 1 / 1),
        number(1904y / 1 / 1),   number(1969y / 12 / 31), number(1970y / 1 / 1), number(2000y / 1 / 1)};
    return day <= number(1800y / 1 / 1) || day >= number(2099y / 1 / 1) ||
           (day <= days.back() && std::ranges::count(days, day) > 0);
}

std::optional<Instant> parse_either_way(std::string_view value) {
    const auto time = parse_time(value, {DateOrder::day_first});
    return time ? time : parse_time(value, {DateOrder::month_first});
}

bool is_date(std::string_view value) {
    return !is_digit_run(value) && parse_either_way(value);
}

bool is_bare_day(std::string_view value) {
    value = without_zero_fraction(value);
    const auto time = parse_either_way(without_midnight(value));
    const bool spreadsheet_day = value.size() == 5 && is_digit_run(value);
    return time ? !time->has_clock || clock_of(*time) == 0 : spreadsheet_day;
}

bool is_time_of_day(std::string_view value) {
    return value.find_first_not_of(decimal_digits) <= 2 && value.find_first_of("-/_") > 2 && !is_date(value) &&
           parse_time(fmt::format("2000-01-01 {}", value));
}

bool is_clock_in_digits(std::string_view value, std::size_t digits) {
    const std::size_t clock = parse_count(without_zero_fraction(value)).value_or(999'999) * (digits == 4 ? 100 : 1);
    return without_zero_fraction(value).size() <= digits && clock <= 240'000 && clock / 100 % 100 < 60 &&
           clock % 100 <= 60;
}

bool is_half_day(std::string_view value) {
    return value.size() <= 4 && is_listed(fold_name(value), "am pm");
}

bool resembles_time(std::string_view value) {
    constexpr std::size_t longest_date = 60;
    const std::string_view whole = value.substr(0, value.find_first_of(".,"));
    if (is_digit_run(whole) && is_digit_run(value.substr(std::min(whole.size() + 1, value.size())))) {
        return is_numeric_time(whole);  // An amount such as 10.30 is no time of day.
    }
    return is_date(value) || is_time_of_day(value) || (value.size() <= longest_date && holds_year_and_day(value));
}

std::size_t clock_position(std::string_view value) {
    const std::size_t gap = value.find_last_of(" T", value.find(':'));
    return gap == std::string_view::npos ? 0 : gap + 1;
}

bool may_lack_half_day(std::string_view value) {
    const std::string_view clock = value.substr(clock_position(value));
    const double hour = parse_decimal(clock.substr(0, clock.find_first_of(":."))).value_or(0);
    return hour >= 1 && hour <= 12 && clock.find_first_not_of("0123456789:.,") == std::string_view::npos;
}

std::string_view without_midnight(std::string_view value) {
    const std::size_t gap =
        value.size() > 10 && value.ends_with('0') ? value.find_last_of(" T") : std::string_view::npos;
    const bool midnight = gap != std::string_view::npos && value.find(':', gap) != std::string_view::npos &&
                          value.find_first_not_of("0:.", gap + 1) == std::string_view::npos;
    return midnight ? value.substr(0, gap) : value;
}

}  // namespace blindfit
