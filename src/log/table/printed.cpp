#include "log/table/survey.hpp"

#include <fmt/format.h>
#include <algorithm>

#include "log/labels/near_match.hpp"
#include "log/table/columns.hpp"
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
    while (is_box_line() || cell.find_first_of("-=_+|:~* \t") == 0) {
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
    "total totals subtotal sum count average result summe zwischensumme gesamt gesamtsumme ergebnis gesamtergebnis "
    "totale totaal";

}  // namespace

bool repeats_header(const TableRow& row, const TableHead& head, const Layout& layout) {
    return row.cell(layout.case_id) == head.headers[layout.case_id] &&
           row.cell(layout.activity) == head.headers[layout.activity];
}

bool is_trimming(const TableRow& row, const Layout& layout) {
    const std::string_view id = row.cell(layout.case_id);
    const std::string_view activity = row.cell(layout.activity);
    if (is_unit(id) && is_unit(activity) && (row.problem.empty() || id.size() + activity.size() > 0)) {
        return std::ranges::none_of(row.cells, [](std::string_view cell) { return resembles_time(trimmed(cell)); });
    }
    const bool lacks_activity = is_rule(activity) || (activity[0] <= '9' && parse_decimal(activity));
    if (!lacks_activity && !id.empty()) {
        return false;
    }
    const std::string_view label = first_filled(row);
    if (label.empty() || !(id.empty() || label == id || activity.empty())) {
        return false;
    }
    // "Count stock" is an activity and "Total Oil" a customer, but with no time "A-17 Total" sums up a group.
    const bool is_timed = layout.time && resembles_time(row.cell(layout.time->column));
    return std::ranges::all_of(row.cells, is_rule) || label.find_first_not_of('*') == std::string_view::npos ||
           (has_word(label, total_words) &&
            ((!is_timed && label != activity) ||
             has_only_words(label, fmt::format("{} grand overall sub général", total_words))));
}

bool is_remark(const TableRow& row, const Layout& layout, bool stands_apart) {
    const std::string_view text = first_filled(row);
    const std::vector<std::string> words = words_of(text);
    const auto is_word = [](const std::string& word) { return !is_digit_run(word); };
    const auto prose = std::ranges::count_if(words, is_word);
    const bool is_alone = std::ranges::count_if(row.cells, is_filled) == 1;
    if (prose == 0 || (!is_alone && layout.time && !row.cell(layout.case_id).empty() &&
                       !row.cell(layout.activity).empty() && resembles_time(row.cell(layout.time->column)))) {
        return false;
    }
    return text.ends_with(':') || text.starts_with('#') || has_word(text, "rows records zeilen") ||
           (is_alone && text.starts_with('(')) || (is_alone && text.find(": ") != std::string_view::npos) ||
           is_listed(words[0], "page seite generated exported printed copyright confidential") ||
           (stands_apart ? prose >= 3 || (is_alone && (prose > 1 || words.size() == 1) && text.size() > 3)
                         : is_alone && prose >= 3 && text.find(' ') != std::string_view::npos);
}

}  // namespace blindfit
