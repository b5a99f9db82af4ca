#include "log/table/survey.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>

#include "log/labels/near_match.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

bool is_filled(std::string_view cell) {
    return !trimmed(cell).empty();
}

std::string_view first_filled(const TableRow& row) {
    const auto cell = std::ranges::find_if(row.cells, is_filled);
    return cell == row.cells.end() ? "" : trimmed(*cell);
}

bool is_rule(std::string_view cell) {
    const auto is_box_line = [&] { return cell.starts_with("\xe2\x94") || cell.starts_with("\xe2\x95"); };
    while (is_box_line() || cell.find_first_of("-=_+|:~*` \t") == 0) {
        cell.remove_prefix(is_box_line() ? 3 : 1);
    }
    return cell.empty();
}

bool is_unit(std::string_view cell) {
    return is_rule(cell) || (cell.starts_with('[') && cell.ends_with(']')) ||
           (cell.starts_with('(') && cell.ends_with(')')) ||
           (cell.size() < 8 && is_listed(ascii_lower(cell), "text string str char varchar int integer number id name"));
}

constexpr std::string_view total_words =
    "total totals subtotal sum count average max min result summe zwischensumme gesamt gesamtsumme ergebnis "
    "gesamtergebnis totale totaal";

}  // namespace

bool repeats_header(const TableRow& row, const TableHead& head, const Layout& layout) {
    return row.cell(layout.case_id) == head.headers[layout.case_id] &&
           row.cell(layout.activity) == head.headers[layout.activity];
}

bool is_trimming(const TableRow& row, const TableHead& head, const Layout& layout) {
    const std::string_view id = row.cell(layout.case_id);
    const std::string_view activity = row.cell(layout.activity);
    if (row.line <= head.line + (id.empty() ? 1 : 3) && is_unit(id) && is_unit(activity) && row.problem.empty()) {
        return std::ranges::none_of(row.cells, [](std::string_view cell) { return resembles_time(trimmed(cell)); });
    }
    const bool lacks_activity =
        (activity.empty() || std::isalpha(activity[0] & 0xff) == 0) && (is_rule(activity) || is_number(activity));
    const std::string_view label = lacks_activity || id.empty() ? first_filled(row) : "";
    if (!(id.empty() || label == id || activity.empty()) || (label.empty() && !row.problem.empty())) {
        return false;
    }
    // With a time, "Count" is an activity and "A-17 Total" a case. Amounts alone are totals with no label.
    const bool is_timed = layout.time && resembles_time(row.cell(layout.time->column));
    const auto is_sum = [&](std::string_view cell) {
        return is_rule(cell) || (id.empty() && !is_timed && row.problem.empty() && is_number(trimmed(cell)));
    };
    const std::vector<std::string> words = words_of(label);
    return std::ranges::all_of(row.cells, is_sum) || (label.starts_with('*') && !is_timed && label != activity) ||
           (has_word(label, total_words) && (label != activity || !is_timed) &&
            ((!is_timed && label != activity && is_listed(words.back(), total_words)) ||
             has_only_words(label, fmt::format("{} grand overall sub général", total_words))));
}

bool is_remark(const TableRow& row, const Layout& layout, bool stands_apart) {
    const std::string_view text = first_filled(row);
    const std::vector<std::string> words = words_of(text);
    const auto prose = std::ranges::count_if(words, [](const std::string& word) { return !is_digit_run(word); });
    const bool is_alone = std::ranges::count_if(row.cells, is_filled) == 1;
    const bool is_phrase = text.find(' ') != std::string_view::npos;
    if (prose == 0 || is_listed(words[0], "error ora") || has_word(text, "exceeded omitted truncated showing") ||
        (layout.time && !row.cell(layout.activity).empty() && resembles_time(row.cell(layout.time->column)))) {
        return false;  // The export says that it is cut short, or the row has most of an event.
    }
    const bool is_familiar =
        text.starts_with("# ") || has_word(text, "rows records zeilen") ||
        is_listed(words[0], "page seite generated exported printed report applied copyright confidential") ||
        (is_alone && (text.starts_with('(') || text.find(": ") != std::string_view::npos));
    const bool is_set_off = stands_apart && is_alone && (is_phrase ? prose > 1 : words.size() == 1 && text.size() > 3);
    return text.ends_with(':') || is_set_off ||
           (is_phrase && (is_familiar || (prose > 2 && (stands_apart || is_alone))));
}

}  // namespace blindfit
