#include "log/table/survey.hpp"

#include <algorithm>

#include "log/messages.hpp"
#include "log/name_table.hpp"

namespace blindfit {

bool Survey::any_row(const std::function<bool(const TableRow&)>& passes) const {
    bool found = false;
    table_.visit_rows([&](const TableRow& row) {
        found = row.problem.empty() && !row.cell(layout_.case_id).empty() && !row.cell(layout_.activity).empty() &&
                !repeats_header(row, head(), layout_) && !is_trimming(row, head(), layout_) && passes(row);
        return !found;
    });
    return found;
}

bool Survey::any(std::size_t column, const Test& passes) const {
    return any_row([&](const TableRow& row) { return !is_missing_time(row.cell(column)) && passes(row.cell(column)); });
}

bool Survey::all(std::size_t column, const Test& passes) const {
    bool is_filled = false;
    return !any(column, [&](std::string_view value) { return !(is_filled = passes(value)); }) && is_filled;
}

bool Survey::changes(std::size_t column) const {
    NameTable cases;
    std::vector<std::string> firsts;
    return any_row([&](const TableRow& row) {
        const std::string_view value = row.cell(column);
        if (is_missing_time(value)) {
            return false;
        }
        const std::uint32_t owner = cases.number_of(row.cell(layout_.case_id));
        return (owner < firsts.size() ? firsts[owner] : firsts.emplace_back(value)) != value;
    });
}

Survey::Positions Survey::named(const Test& passes) const {
    Positions found;
    for (std::size_t at = 0; at < head().headers.size(); ++at) {
        if (passes(header(at)) && !layout_.uses(at)) {
            found.push_back(at);
        }
    }
    return found;
}

Survey::Positions Survey::mostly(Positions columns, const Test& passes) const {
    constexpr int clear_lead = 200;
    std::vector<std::optional<int>> leads(head().headers.size());
    std::erase_if(columns, [&](std::size_t at) { return std::ranges::count(empty_, at) > 0; });
    Positions open = columns;
    std::ignore = any_row([&](const TableRow& row) {
        std::erase_if(open, [&](std::size_t at) {
            if (!is_missing_time(row.cell(at))) {
                leads[at] = leads[at].value_or(0) + (passes(row.cell(at)) ? 1 : -1);
            }
            return std::abs(leads[at].value_or(0)) == clear_lead;
        });
        return open.empty();
    });
    std::ranges::copy_if(open, std::back_inserter(empty_), [&](std::size_t at) { return !leads[at]; });
    std::erase_if(columns, [&](std::size_t at) { return leads[at].value_or(-1) < 0; });
    return columns;
}

std::string Survey::names_of(const Positions& columns) const {
    std::vector<std::string> names(columns.size());
    std::ranges::transform(columns, names.begin(), [&](std::size_t column) { return header(column); });
    return quote_some(names, choices_listed);
}

}  // namespace blindfit
