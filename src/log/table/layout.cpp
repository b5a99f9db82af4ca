#include "log/table/layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <bitset>
#include <utility>

#include "core/option.hpp"
#include "log/labels/label_rules.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"
#include "log/name_table.hpp"
#include "log/table/survey.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

bool is_lifecycle_like(std::string_view value) {
    const std::string word = value.size() < 24 ? standard_lifecycle(value) : "";
    return is_lifecycle_word(word) || is_opening_word(word) || is_closing_word(word);
}

/// Times can show a guessed column of ranks to be wrong. Without them, only a plain name will do.
void guess_rank(const Survey& survey, Layout& layout) {
    for (const RankName kind : {RankName::plain, RankName::vague, RankName::serial}) {
        const Survey::Positions found =
            survey.mostly(survey.named([&](std::string_view header) { return rank_name(header) == kind; }), is_number);
        const auto column = std::ranges::find_if(found, [&](std::size_t at) { return survey.changes(at); });
        if (column != found.end()) {
            layout.rank = layout.time || kind == RankName::plain ? std::optional(*column) : std::nullopt;
            layout.rival = layout.rank ? layout.rival : Rival{*column, Rival::numbers};
            layout.rank_is_guess = layout.time.has_value();
            return;
        }
    }
}

/// The column that the user named holds numbers, or else starts.
void take_order_column(const Survey& survey, std::size_t column, Layout& layout) {
    if (survey.mostly({column}, [](std::string_view it) { return resembles_time(it) && !is_number(it); }).empty()) {
        return;
    }
    if (!layout.time) {
        survey.head().refuse(compose("{} {} holds times, and no other column does; name it with {}",
                                     option::order_column, survey.names_of({column}), option::timestamp_column),
                             ErrorCode::invalid_usage);
    }
    layout.rank.reset();
    layout.start = start_cells(survey, column, *layout.time);
    layout.start_is_guess = false;
}

void guess_start(const Survey& survey, Layout& layout) {
    for (const std::size_t column : start_columns(survey.head().headers)) {
        if (layout.uses(column)) {
            continue;
        }
        const TimeCells cells = start_cells(survey, column, *layout.time);
        if (cells.date || !survey.mostly({column}, resembles_time).empty() ||
            survey.mostly({column, layout.time->column}, is_number).size() == 2) {
            layout.start = cells;
            return;
        }
    }
}

/// Where each row is a period in a state, the event is its start, and the last one has no end.
void settle_periods(const Survey& survey, const LogOptions& options, Layout& layout) {
    const bool are_states = has_word(survey.header(layout.activity), "state status stage phase value to zustand") ||
                            find_header(survey.head().headers, "calculationcomplete micalculationcomplete");
    const bool has_ends = layout.start && names_completion(survey.header(layout.time->column));
    const bool may_be_periods = has_ends && !layout.kind && layout.engine == nullptr &&
                                !has_word(survey.header(layout.time->column), "complete completed completion");
    layout.time_is_completion = has_ends && !(may_be_periods && are_states);
    layout.may_hold_states = may_be_periods && !options.timestamp_column;
    if (layout.may_hold_states && are_states && layout.start_is_guess) {
        std::swap(layout.time, layout.start);
        layout.start_is_end = true;
        layout.notes.push_back(remark("each row is a period in a state, so its start is its time"));
    }
}

/// Takes a column as the lifecycle if most work that starts in it completes. Refuses if its words leave a doubt.
void weigh_lifecycle(const Survey& survey, std::size_t column, Layout& layout) {
    enum Stage : std::uint8_t { opened, closed, aborted, other };
    bool is_standard = true;
    const auto stage_of = [&](std::string_view value) {
        const std::string word = standard_lifecycle(value);
        is_standard = is_standard && (word.empty() || is_lifecycle_word(word));
        return is_opening_word(word) ? opened : is_closing_word(word) ? closed : word == "ate_abort" ? aborted : other;
    };
    std::map<std::string, Stage, std::less<>> stages;
    NameTable ids;
    NameTable activities;
    std::vector<std::array<std::bitset<128>, 4>> cases;  // By stage, their activities. Beyond 128, those share bits.
    std::ignore = survey.any_row([&](const TableRow& row) {
        const std::uint32_t id = ids.number_of(row.cell(layout.case_id));
        cases.resize(ids.size());
        cases[id][recall(stages, row.cell(column), stage_of)].set(activities.number_of(row.cell(layout.activity)) %
                                                                  128);
        return false;
    });
    std::size_t begun = 0;
    std::size_t paired = 0;
    std::array<std::bitset<128>, 2> ever;
    for (const auto& work : cases) {
        begun += work[opened].count();
        paired += (work[opened] & work[closed]).count();
        ever = {ever[opened] | work[opened], ever[closed] | work[closed]};
    }
    const bool pairs = paired > 0 && 2 * paired >= begun;
    if (pairs && is_standard && (ever[opened] & ~ever[closed]).none()) {
        layout.lifecycle = column;
    } else if (pairs || std::ranges::any_of(cases, [](auto& it) { return it[closed].any() && it[aborted].any(); })) {
        survey.head().refuse(
            compose("{} looks like a lifecycle, so some rows may be work that has only begun or was cancelled; name it "
                    "with {} to count only completions, or give that 'none' to count every row",
                    survey.names_of({column}), option::lifecycle_column));
    }
}

void find_lifecycle(const Survey& survey, Layout& layout) {
    const auto names_no_state = [](auto header) { return !has_word(header, "from to old new previous prior"); };
    for (const std::size_t column : survey.mostly(survey.named(names_no_state), is_lifecycle_like)) {
        // The state that a row leaves is the activity of another.
        const auto is_activity = [&](std::string_view value) {
            return std::ranges::any_of(survey.head().sample, [&](auto& row) { return row[layout.activity] == value; });
        };
        if (!layout.lifecycle && survey.mostly({column}, is_activity).empty() && survey.changes(column)) {
            weigh_lifecycle(survey, column, layout);
        }
    }
}

using Role = std::pair<std::string, std::optional<std::size_t>>;

/// With the names by which the user is told of them. Those with no name go untold.
std::vector<Role> roles_of(const Layout& layout) {
    const TimeCells time = layout.time.value_or(TimeCells());
    const TimeCells start = layout.start.value_or(TimeCells());
    const auto own = [](const auto& cells) { return cells ? std::optional(cells->column) : std::nullopt; };
    const std::string of = layout.engine == nullptr ? "" : fmt::format(" of {}", layout.engine->name);
    return {{"case", layout.case_id},
            {"activity", layout.activity},
            {"date", time.date},
            {"time", own(layout.time)},
            {"AM or PM", time.half_day},
            {layout.start_is_end ? "end" : "start", own(layout.start)},
            {"", start.date},
            {"", start.half_day},
            {"lifecycle" + of, layout.lifecycle},
            {"kind", layout.kind},
            {layout.rank_is_guess ? "" : "sorting", layout.rank},
            {"", layout.start_order}};
}

}  // namespace

bool Layout::uses(std::size_t column) const {
    return std::ranges::any_of(roles_of(*this), [&](const Role& role) { return role.second == column; });
}

Layout find_layout(Table& table, const LogOptions& options) {
    const TableHead& head = table.head();
    Layout layout = choose_columns(head, options);
    table.load(layout);
    if (head.titles > 0) {
        layout.notes.push_back(remark(fmt::format("skipped {} above the header on {} {}",
                                                  counted(head.titles, head.place), head.place, head.line)));
    }
    const Survey survey(table, layout);
    find_engine(survey, options, layout);
    find_time(survey, options, layout);
    if (options.order_column && layout.rank) {
        take_order_column(survey, *layout.rank, layout);
    } else if (!options.order_column && !layout.rank && (layout.time || !options.timestamp_column)) {
        guess_rank(survey, layout);
    }
    if (layout.time && !layout.start) {
        guess_start(survey, layout);
    }
    settle_periods(survey, options, layout);
    weigh_other_times(survey, options, layout);
    if (!layout.lifecycle && !options.lifecycle_column && options.lifecycle != Lifecycle::all) {
        find_lifecycle(survey, layout);
    }
    std::string text = "read with " + head.choice;
    for (const auto& [name, column] : roles_of(layout)) {
        text += column && !name.empty() ? fmt::format(", {} {}", name, quote(head.headers[*column])) : "";
    }
    layout.notes.push_back(
        remark(text + (layout.time || layout.rank ? "" : "; with no time column, rows keep their order")));
    return layout;
}

}  // namespace blindfit
