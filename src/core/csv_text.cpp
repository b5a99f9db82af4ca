#include "core/text.hpp"

#include <algorithm>
#include <array>

namespace blindfit {
namespace {

/// Spreadsheets run a cell that starts with one of these, ASCII or full-width, even after white space.
bool looks_like_formula(std::string_view text) {
    const std::string trimmed = normalise_label(text);
    constexpr std::array<std::string_view, 8> starts{"=", "+", "-", "@", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
    return std::ranges::any_of(starts, [&](std::string_view start) { return trimmed.starts_with(start); });
}

/// As `printable`, but tabs and line breaks stay, since a quoted field can hold them.
std::string without_controls(std::string_view text) {
    std::string kept;
    for (std::size_t at = 0; (at = text.find_first_of("\t\r\n")) != std::string_view::npos;) {
        kept += printable(text.substr(0, at)) + text[at];
        text.remove_prefix(at + 1);
    }
    return kept + printable(text);
}

/// A spreadsheet that splits at semicolons or tabs ignores our quotes, so it would start a cell after each of those.
std::string defused(std::string_view text) {
    std::string safe;
    while (!text.empty()) {
        const std::size_t end = std::min(text.find_first_of(";\t\r\n"), text.size() - 1) + 1;
        const std::string_view piece = text.substr(0, end);
        const std::string_view unquoted = piece.substr(std::min(piece.find_first_not_of('"'), piece.size()));
        safe += looks_like_formula(unquoted) ? "'" : "";
        safe += piece;
        text.remove_prefix(end);
    }
    return safe;
}

bool is_negative_number(std::string_view text) {
    return text.size() > 1 && text.starts_with('-') && text.find_first_not_of("0123456789.", 1) == std::string::npos;
}

}  // namespace

std::string csv_field(std::string_view text) {
    if (is_negative_number(text)) {
        return std::string(text);
    }
    std::string safe = defused(without_controls(text));
    if (safe.find_first_of(",;\"\t\r\n") == std::string::npos) {
        return safe;
    }
    std::string quoted = "\"";
    for (const char c : safe) {
        quoted.append(c == '"' ? 2 : 1, c);
    }
    return quoted + '"';
}

std::string without_defusing(std::string_view text) {
    std::string plain;
    for (std::size_t at = 0; at < text.size(); ++at) {
        const bool starts_cell = at == 0 || std::string_view(";\t\r\n").find(text[at - 1]) != std::string_view::npos;
        if (!(starts_cell && text[at] == '\'' && looks_like_formula(text.substr(at + 1, 16)))) {
            plain += text[at];
        }
    }
    return plain;
}

}  // namespace blindfit
