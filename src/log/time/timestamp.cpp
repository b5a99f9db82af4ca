#include "log/time/timestamp.hpp"

#include <algorithm>
#include <array>
#include <chrono>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "input/scan.hpp"

namespace blindfit {
namespace {

constexpr std::array<std::string_view, 12> months{"january",   "february", "march",    "april",
                                                  "may",       "june",     "july",     "august",
                                                  "september", "october",  "november", "december"};
constexpr std::array<std::string_view, 7> weekdays{"monday", "tuesday",  "wednesday", "thursday",
                                                   "friday", "saturday", "sunday"};

/// Hours east of UTC. Names that stand for several zones, such as CST and IST, are left out.
constexpr std::array<std::string_view, 16> zones{"z",    "utc", "gmt", "wet", "west", "cet", "cest", "eet",
                                                 "eest", "jst", "est", "edt", "mst",  "mdt", "pst",  "pdt"};
constexpr std::array<int, zones.size()> zone_hours{0, 0, 0, 0, 1, 1, 2, 2, 3, 9, -5, -4, -7, -6, -8, -7};

bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

bool is_letter(char c) {
    return (c | 0x20) >= 'a' && (c | 0x20) <= 'z';
}

/// Takes the parts of one time off the front of a text. A part that is needed and absent spoils the result.
class TimeParser {
public:
    explicit TimeParser(std::string_view text) : rest_(text) {}

    void read_any_spelling(DateOrder order) {
        if (take_name(weekdays) != 0) {
            skip(",. ");
        }
        if (const std::size_t digits = digits_ahead(); digits == 8 || digits == 12 || digits == 14) {
            read_pattern("%Y%m%d");
        } else {
            read_date(order);
        }
        skip(" ,;T:_-/@|");
        take_word("at");
        skip(" ");
        if (!has_clock_ && (digits_ahead() > 0 || read_half_of_day())) {
            skip(" ");
            read_clock();
        }
    }

    void read_pattern(std::string_view pattern) {
        for (std::size_t at = 0; at < pattern.size(); ++at) {
            if (pattern[at] == '%' && at + 1 < pattern.size()) {
                read_directive(pattern[++at]);
            } else if (pattern[at] == ' ') {
                skip(" ");
            } else {
                require(take(pattern[at]));
            }
        }
    }

    [[nodiscard]] std::optional<Instant> result() const {
        const auto date = std::chrono::year(year_) / month_ / day_;
        const int hour = half_of_day_ && hour_ <= 12 ? hour_ % 12 + *half_of_day_ : hour_;
        const bool clock_ok = (hour < 24 || (hour == 24 && minute_ + second_ == 0)) && minute_ < 60 && second_ <= 60;
        if (!ok_ || !rest_.empty() || month_ > 12 || day_ > 31 || !date.ok() || !clock_ok) {
            return std::nullopt;
        }
        const std::int64_t days = std::chrono::sys_days(date).time_since_epoch().count();
        return Instant{days * 86400 + hour * 3600 + (minute_ - offset_) * 60 + second_, nanoseconds_,
                       static_cast<std::int16_t>(offset_), has_zone_, has_clock_};
    }

private:
    void require(bool condition) { ok_ = ok_ && condition; }

    bool take(char c) {
        const bool found = rest_.starts_with(c);
        rest_.remove_prefix(found ? 1 : 0);
        return found;
    }

    void skip(std::string_view characters) {
        while (!rest_.empty() && std::ranges::find(characters, rest_[0]) != characters.end()) {
            rest_.remove_prefix(1);
        }
    }

    [[nodiscard]] std::size_t digits_ahead() const {
        return static_cast<std::size_t>(std::ranges::find_if_not(rest_, is_digit) - rest_.begin());
    }

    [[nodiscard]] bool letter_ahead() const { return !rest_.empty() && is_letter(rest_[0]); }

    [[nodiscard]] std::string word_ahead() const {
        return ascii_lower({rest_.begin(), std::ranges::find_if_not(rest_, is_letter)});
    }

    bool take_word(std::string_view word) {
        const bool found = letter_ahead() && word_ahead() == word;
        rest_.remove_prefix(found ? word.size() : 0);
        return found;
    }

    /// The position, from 1, of the name whose first three or more letters come next; else 0.
    template <std::size_t Count>
    int take_name(const std::array<std::string_view, Count>& names) {
        if (!letter_ahead()) {
            return 0;
        }
        const std::string word = word_ahead();
        const auto name = std::ranges::find_if(names, [&](std::string_view full) { return full.starts_with(word); });
        if (word.size() < 3 || name == names.end()) {
            return 0;
        }
        rest_.remove_prefix(word.size());
        return static_cast<int>(name - names.begin()) + 1;
    }

    int number(std::size_t least_digits, std::size_t most_digits) {
        int value = 0;
        std::size_t size = 0;
        for (; size < most_digits && size < rest_.size() && is_digit(rest_[size]); ++size) {
            value = value * 10 + (rest_[size] - '0');
        }
        rest_.remove_prefix(size);
        require(size >= least_digits);
        return value;
    }

    static int with_century(int year) { return year + (year < 69 ? 2000 : 1900); }

    void read_year() {
        require(digits_ahead() == 2 || digits_ahead() == 4);
        year_ = digits_ahead() == 2 ? with_century(number(2, 2)) : number(4, 4);
    }

    void end_date_part() {
        const std::size_t before = rest_.size();
        skip("-/., ");
        require(rest_.size() < before || letter_ahead() || named_month_);
    }

    void read_month() {
        named_month_ = letter_ahead();
        month_ = named_month_ ? take_name(months) : number(1, 2);
    }

    void read_day() {
        day_ = number(1, 2);
        require(digits_ahead() == 0);
        static_cast<void>(take_word("st") || take_word("nd") || take_word("rd") || take_word("th"));
    }

    void read_date(DateOrder order) {
        if (digits_ahead() == 4 || (order == DateOrder::year_first && digits_ahead() == 2)) {
            read_year();
            end_date_part();
            read_month();
            end_date_part();
            read_day();
            return;
        }
        const std::size_t second_part = std::min(rest_.find_first_not_of("0123456789-/., "), rest_.size());
        const bool month_is_second = second_part <= 4 && second_part < rest_.size();
        if (letter_ahead() || (order == DateOrder::month_first && !month_is_second)) {
            read_month();
            end_date_part();
            read_day();
        } else {
            read_day();
            end_date_part();
            read_month();
        }
        require(named_month_ || order == DateOrder::day_first || order == DateOrder::month_first);
        end_date_part();
        if (named_month_ && rest_.find(':') == 2 && rest_.size() > 12 && rest_[5] == ':') {
            read_clock();  // As in "Wed Mar 13 09:00:00 CET 2024".
            skip(" ");
        }
        read_year();
    }

    void read_clock() {
        has_clock_ = true;
        const bool compact = digits_ahead() == 4 || digits_ahead() == 6;
        hour_ = number(1, 2);
        // Where a colon cannot be used, as in a file's name, the mark after the hour stands for it.
        const char mark = rest_.find_first_of("-/_") == 0 ? rest_[0] : ':';
        const auto next_part = [&] { return compact ? digits_ahead() > 0 : take(mark) || (mark == ':' && take('.')); };
        const bool has_minutes = next_part();
        minute_ = has_minutes ? number(1, 2) : 0;
        if (has_minutes && next_part()) {
            second_ = number(1, 2);
            if (take('.') || take(',') || take(':')) {
                read_fraction();
            }
        }
        skip(" ");
        require(read_half_of_day() ? hour_ <= 12 : has_minutes);
        skip(" ");
        read_zone();
    }

    void read_fraction() {
        const std::size_t digits = digits_ahead();
        nanoseconds_ = number(1, 9);
        for (std::size_t place = digits; place < 9; ++place) {
            nanoseconds_ *= 10;
        }
        rest_.remove_prefix(digits_ahead());
    }

    /// AM or PM may come before the hour, so it is applied only in result().
    bool read_half_of_day() {
        const std::string ahead = letter_ahead() ? ascii_lower(rest_.substr(0, 4)) : "";
        if (ahead == "a.m." || ahead == "p.m.") {
            rest_.remove_prefix(ahead.size());
        } else if (!take_word("am") && !take_word("pm")) {
            return false;
        }
        half_of_day_ = ahead[0] == 'p' ? 12 : 0;
        return true;
    }

    void read_zone() {
        for (std::size_t zone = 0; letter_ahead() && zone < zones.size() && !has_zone_; ++zone) {
            has_zone_ = take_word(zones[zone]);
            offset_ = has_zone_ ? zone_hours[zone] * 60 : 0;
        }
        const bool west = take('-');
        if (west || take('+')) {
            const int hours = number(1, 2);
            const int minutes = take(':') || digits_ahead() > 0 ? number(2, 2) : 0;
            require(hours < 24 && minutes < 60 && offset_ == 0);
            offset_ = (west ? -1 : 1) * (hours * 60 + minutes);
            has_zone_ = true;
            // The zone's name may follow its offset, and adds nothing to it. AM or PM is no such name.
            skip(" ");
            read_half_of_day();
            if ((rest_.starts_with('[') && rest_.ends_with(']')) || (rest_.starts_with('(') && rest_.ends_with(')')) ||
                std::ranges::all_of(rest_, is_letter)) {
                rest_ = {};
            }
        }
    }

    void read_directive(char letter) {
        const auto is = [letter](std::string_view letters) { return letters.find(letter) != std::string_view::npos; };
        if (const std::size_t field = std::string_view("mdHIMS").find(letter); field != std::string_view::npos) {
            *std::array{&month_, &day_, &hour_, &hour_, &minute_, &second_}[field] = number(1, 2);
            has_clock_ = has_clock_ || is("HI");
        } else if (is("Yy")) {
            year_ = letter == 'Y' ? number(4, 4) : with_century(number(2, 2));
        } else if (is("bB")) {
            month_ = take_name(months);
        } else if (is("f")) {
            read_fraction();
        } else if (is("p")) {
            require(read_half_of_day() ? hour_ <= 12 : half_of_day_.has_value());
        } else if (is("zZ")) {
            read_zone();
        } else if (is("FT")) {
            read_pattern(letter == 'F' ? "%Y-%m-%d" : "%H:%M:%S");
        } else {
            require(is("aA") ? take_name(weekdays) != 0 : letter == '%' && take('%'));
        }
    }

    std::string_view rest_;
    bool ok_ = true;
    int year_ = 1970;
    int month_ = 1;
    int day_ = 1;
    int hour_ = 0;
    int minute_ = 0;
    int second_ = 0;
    int nanoseconds_ = 0;
    int offset_ = 0;
    std::optional<int> half_of_day_;  ///< The hour at which it starts.
    bool named_month_ = false;
    bool has_clock_ = false;
    bool has_zone_ = false;
};

}  // namespace

TimeFormat parse_time_format(std::string_view option) {
    if (option == "day-first" || option == "month-first") {
        return {option == "day-first" ? DateOrder::day_first : DateOrder::month_first};
    }
    constexpr std::string_view directives = "YymbBdaAHIMSfpzZFT%";
    bool known = option.find('%') != std::string_view::npos;
    for (std::size_t at = option.find('%'); at != std::string_view::npos; at = option.find('%', at + 2)) {
        known = known && at + 1 < option.size() && directives.find(option[at + 1]) != std::string_view::npos;
    }
    if (!known) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{} {} is not understood; give day-first, month-first or a pattern such as '%d/%m/%Y "
                            "%H:%M:%S', made of %Y %y %m %b %d %a %H %I %M %S %f %p %z %F %T",
                            option::timestamp_format, quote(option)));
    }
    return {DateOrder::none, std::string(option)};
}

std::optional<Instant> parse_time(std::string_view text, const TimeFormat& format) {
    std::string plain;
    if (std::ranges::any_of(text, [](char c) { return (c & 0x80) != 0; })) {
        plain = normalise_label(text);  // Spreadsheets put a narrow no-break space before AM and PM.
        text = plain;
    }
    TimeParser parser(trimmed(text));
    if (format.pattern.empty()) {
        parser.read_any_spelling(format.order);
    } else {
        parser.read_pattern(format.pattern);
    }
    return parser.result();
}

}  // namespace blindfit
