
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/text.hpp"
#include "log/time/time_shapes.hpp"
#include "log/time/timestamp.hpp"
#include "log/xlsx/workbook.hpp"

namespace blindfit::xlsx {
namespace {

using Kind = NumberFormat::Kind;

/// The numbers are those of ECMA-376, with its East Asian and Thai formats.
Kind built_in_kind(std::size_t id) {
    const auto within = [id](unsigned first, unsigned last) { return id >= first && id <= last; };
    if (id == 22 || id == 77) {
        return Kind::day_and_time;
    }
    if (id == 46 || id == 79) {
        return Kind::duration;
    }
    if (within(18, 21) || within(32, 35) || within(45, 47) || within(75, 80)) {
        return Kind::time;
    }
    return within(14, 17) || within(27, 36) || within(50, 58) || within(71, 81) ? Kind::day : Kind::number;
}

/// The first section of a format's code, without literal text, colours and locales. "[h]" becomes "[".
std::string directives_of(std::string_view code) {
    std::string directives;
    for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
        const char c = code[at];
        if (c == '"' || c == '[') {
            const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
            directives += c == '[' && end > at + 1 && code.find_first_not_of("hmsHMS", at + 1) == end ? "[" : "";
            at = end;
        } else if (c == '\\' || c == '_' || c == '*') {
            ++at;
        } else {
            directives += c;
        }
    }
    return ascii_lower(directives);
}

NumberFormat format_of(std::string_view code) {
    constexpr std::size_t most_digits = 64;
    const std::string directives = directives_of(code);
    const auto has = [&](std::string_view letters) { return directives.find_first_of(letters) != std::string::npos; };
    if (has("[")) {
        return {Kind::duration};
    }
    if (has("hs")) {
        return {has("yd") ? Kind::day_and_time : Kind::time};
    }
    if (has("ymd")) {
        return {Kind::day};
    }
    const bool pads = directives.find_first_not_of('0') == std::string::npos && directives.size() <= most_digits;
    return {Kind::number, static_cast<std::uint8_t>(pads ? directives.size() : 0)};
}

std::optional<std::string> time_text(double days, Kind kind, bool counts_from_1904) {
    constexpr double last_day = 2'958'465;
    if (std::abs(days) > last_day) {
        return std::nullopt;
    }
    // A day's format may hide a time of day, and a clock's a day.
    if (kind == Kind::duration || (kind == Kind::time && days < 1)) {
        return days >= 0 ? std::optional(clock_text(days)) : std::nullopt;
    }
    Instant time = spreadsheet_time(days + (counts_from_1904 ? days_from_1900_to_1904 : 0));
    time.has_clock = kind != Kind::day || time.seconds % 86400 != 0 || time.nanoseconds != 0;
    auto text = iso_text(time);
    if (text && time.has_clock) {
        (*text)[text->find('T')] = ' ';
    }
    return text;
}

}  // namespace

std::vector<NumberFormat> read_number_formats(ZipArchive& archive, const std::string& part) {
    std::string section;
    std::map<std::size_t, NumberFormat> custom;
    std::vector<std::size_t> styles;
    const auto open = [&](const XmlTag& tag) {
        const std::size_t id = parse_count(tag.attribute("numFmtId")).value_or(0);
        if (tag.depth == 2) {
            section = tag.name;
        } else if (section == "numFmts" && tag.name == "numFmt") {
            custom[id] = format_of(tag.attribute("formatCode"));
        } else if (section == "cellXfs" && tag.depth == 3) {
            styles.push_back(id);
        } else if (section == "cellXfs" && tag.name == "xf") {
            styles.back() = id;  // An AlternateContent is one style, and its Fallback comes last.
        }
    };
    if (!part.empty()) {
        stream_part(archive, part, {open});
    }
    std::vector<NumberFormat> formats(styles.size());
    std::ranges::transform(styles, formats.begin(), [&](std::size_t id) {
        return custom.contains(id) ? custom[id] : NumberFormat{built_in_kind(id)};
    });
    return formats;
}

std::string number_text(std::string_view stored, NumberFormat format, bool counts_from_1904) {
    if (format.kind == Kind::number && is_digit_run(stored)) {
        return std::string(format.digits - std::min<std::size_t>(format.digits, stored.size()), '0').append(stored);
    }
    const auto number = parse_decimal(stored);
    if (!number) {
        return std::string(stored);
    }
    if (auto text = format.kind == Kind::number ? std::nullopt : time_text(*number, format.kind, counts_from_1904)) {
        return std::move(*text);
    }
    const bool whole = *number == std::floor(*number) && std::abs(*number) < 1e30;
    return whole ? fmt::format("{:0>{}.0f}", *number, *number < 0 ? 0 : format.digits) : fmt::format("{}", *number);
}

}  // namespace blindfit::xlsx
