#include "log/time/time_column.hpp"

#include "log/labels/near_match.hpp"
#include "log/time/time_shapes.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {
namespace {

void append_padded(std::string& text, std::string_view value, std::size_t digits) {
    text.append(value.size() < digits && is_digit_run(value) ? digits - value.size() : 0, '0');
    text += value;
}

void append_day(std::string& text, std::string_view day) {
    if (day.size() == 5 && is_digit_run(day)) {
        Instant midnight = spreadsheet_time(parse_decimal(day).value_or(0));
        midnight.has_clock = false;
        text += iso_text(midnight).value_or("");
    } else {
        append_padded(text, day, day.size() == 7 ? 8 : 0);
    }
}

void append_clock(std::string& text, std::string_view clock, const TimeCells& cells) {
    switch (cells.clock) {
        case ClockForm::digits:
            append_padded(text, without_zero_fraction(clock), cells.clock_digits);
            return;
        case ClockForm::fraction_of_day: {
            const double fraction = parse_decimal(clock).value_or(-1);
            text += fraction >= 0 && fraction < 1 ? clock_text(fraction) : '?' + std::string(clock);
            return;
        }
        case ClockForm::after_day:
            text += clock.substr(clock_position(clock));
            return;
        case ClockForm::text:
            text += clock;
            // As a number, 9.30 has lost its last zero.
            text += clock.size() > 2 && clock.find_first_not_of("0123456789") == clock.size() - 2 &&
                            clock[clock.size() - 2] == '.'
                        ? "0"
                        : "";
    }
}

}  // namespace

bool is_missing_time(std::string_view value) {
    return value.starts_with("00")
               ? value == "00000000" || value.starts_with("0000-00-00") || value.starts_with("00.00.0000")
               : value == "-" || is_missing_value(value);
}

std::string_view TimeCells::text(const TableRow& row, std::string& buffer) const {
    const std::string_view value = row.cell(column);
    if (is_missing_time(value) || (date && is_missing_time(row.cell(*date)))) {
        return {};
    }
    if (!date && !half_day) {
        return without_zero_fraction(value);
    }
    buffer.clear();
    if (date) {
        append_day(buffer, without_zero_fraction(without_midnight(row.cell(*date))));
        buffer += ' ';
    }
    append_clock(buffer, value, *this);
    if (half_day && may_lack_half_day(buffer)) {
        buffer += ' ';
        buffer += row.cell(*half_day);
    }
    return buffer;
}

}  // namespace blindfit
