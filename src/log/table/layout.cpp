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
#include "log/table/columns.hpp"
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
    if (survey.mostly({column}, [](std::string_view it) { return resembles_time(it) && !parse_decimal(it); }).empty()) {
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
        if (const Survey::Positions used = layout.roles(); std::ranges::count(used, column) > 0) {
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
    const bool are_states = !layout.kind && layout.engine == nullptr &&
                            (has_word(survey.header(layout.activity), "state status stage phase value to zustand") ||
                             find_header(survey.head().headers, "calculationcomplete micalculationcomplete"));
    const bool has_periods = layout.start && names_completion(survey.header(layout.time->column));
    layout.time_is_completion = has_periods && !are_states;
    if (has_periods && are_states && layout.start_is_guess && !options.timestamp_column) {
        layout.time = std::exchange(layout.start, std::nullopt);
        layout.notes.emplace_back(Note::Level::note, "each row is a period in a state, so its start is its time");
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
    Memo<Stage> stages;
    NameTable ids;
    NameTable activities;
    std::vector<std::array<std::bitset<128>, 4>> cases;  // By stage, their activities. Beyond 128, those share bits.
    std::ignore = survey.any_row([&](const TableRow& row) {
        const std::uint32_t id = ids.number_of(row.cell(layout.case_id));
        cases.resize(ids.size());
        cases[id][stages.of(row.cell(column), stage_of)].set(activities.number_of(row.cell(layout.activity)) % 128);
        return false;
    });
    std::size_t begun = 0;
    std::size_t paired = 0;
    for (const auto& work : cases) {
        begun += work[opened].count();
        paired += (work[opened] & work[closed]).count();
    }
    const bool pairs = paired > 0 && 2 * paired >= begun;
    if (pairs && is_standard) {
        layout.lifecycle = column;
    } else if (pairs || std::ranges::any_of(cases, [](auto& it) { return it[closed].any() && it[aborted].any(); })) {
        survey.head().refuse(
            compose("{} looks like a lifecycle, so some rows may be work that has only begun or was cancelled; name it "
                    "with {} to count only completions, or give that 'none' to count every row",
                    survey.names_of({column}), option::lifecycle_column));
    }
}

void find_lifecycle(const Survey& survey, Layout& layout) {
    for (const std::size_t column : survey.mostly(survey.showing(is_lifecycle_like), is_lifecycle_like)) {
        // The state that a row leaves is the activity of another.
        const auto is_activity = [&](std::string_view value) {
            return std::ranges::any_of(survey.head().sample, [&](auto& row) { return row[layout.activity] == value; });
        };
        if (!layout.lifecycle && !has_word(survey.header(column), "from to old new previous prior") &&
            survey.mostly({column}, is_activity).empty() && survey.changes(column)) {
            weigh_lifecycle(survey, column, layout);
        }
    }
}

std::string describe_layout(const TableHead& head, const Layout& layout) {
    std::string text = head.choice;
    const auto add = [&](std::string_view role, std::optional<std::size_t> column) {
        text += column ? fmt::format(", {} {}", role, quote(head.headers[*column])) : "";
    };
    add("case", layout.case_id);
    add("activity", layout.activity);
    if (layout.time) {
        add("date", layout.time->date);
        add("time", layout.time->column);
        add("AM or PM", layout.time->half_day);
    }
    if (layout.start) {
        add("start", layout.start->column);
    }
    add(layout.engine == nullptr ? "lifecycle" : fmt::format("lifecycle of {}", layout.engine->name), layout.lifecycle);
    add("kind", layout.kind);
    if (!layout.rank_is_guess) {
        add("sorting", layout.rank);
    }
    const bool ordered = layout.time || layout.rank;
    return fmt::format("read with {}{}", text, ordered ? "" : "; with no time column, rows keep their order");
}

}  // namespace

std::vector<std::size_t> Layout::roles() const {
    std::vector<std::size_t> columns{case_id, activity};
    const auto add = [&](std::optional<std::size_t> column) {
        if (column) {
            columns.push_back(*column);
        }
    };
    for (const auto& cells : {time, start}) {
        if (cells) {
            add(cells->column);
            add(cells->date);
            add(cells->half_day);
        }
    }
    std::ranges::for_each(std::array{rank, lifecycle, kind, start_order}, add);
    return columns;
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
    layout.notes.push_back(remark(describe_layout(head, layout)));
    return layout;
}

}  // namespace blindfit
