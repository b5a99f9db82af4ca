#include "log/table/layout.hpp"

#include <fmt/format.h>

#include "core/option.hpp"
#include "log/labels/lifecycle.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"
#include "log/table/columns.hpp"
#include "log/table/sample.hpp"
#include "log/time/time_hints.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

/// Times can show a guessed column of ranks to be wrong. Without them, only a plain name will do.
void guess_rank(const Sample& sample, Layout& layout) {
    const TableHead& head = sample.head();
    const auto named = [&](RankName kind) {
        return sample.unused([&](std::size_t column) {
            return rank_name(head.headers[column]) == kind && sample.all(column, parse_decimal);
        });
    };
    // Whether the numbers of a column ever step so, from one row of a case to the next.
    const auto steps = [&](std::size_t column, const auto& compare) {
        return sample.cases_with([&](const Sample::Row& one, const Sample::Row& next) {
            return compare(parse_decimal(one[column]).value_or(0), parse_decimal(next[column]).value_or(0));
        }) > 0;
    };
    const Sample::Positions plain = named(RankName::plain);
    Sample::Positions found = plain.empty() ? named(RankName::vague) : plain;
    found = found.empty() ? named(RankName::serial) : found;
    std::stable_partition(found.begin(), found.end(),
                          [&](std::size_t column) { return !steps(column, std::equal_to()); });
    if (found.empty()) {
        return;
    }
    const bool stands_alone =
        !plain.empty() && !steps(found[0], std::equal_to()) && steps(found[0], std::not_equal_to());
    if (layout.time || stands_alone) {
        layout.rank = found[0];
        layout.rank_is_guess = layout.time.has_value();
    } else if (steps(found[0], std::greater())) {
        sample.warn(
            compose("rows keep their order, though the numbers in {} give another; to use them, name it with {}",
                    sample.names_of({found[0]}), option::order_column));
    }
}

/// The column that the user named holds numbers, or else starts.
void take_order_column(const Sample& sample, std::size_t column, Layout& layout) {
    const TableHead& head = sample.head();
    if (!sample.most(column, [](std::string_view it) { return resembles_time(it) && !parse_decimal(it); })) {
        return;
    }
    if (!layout.time) {
        refuse_log(head.name, head.line,
                   compose("{} {} holds times, and no other column does; name it with {}", option::order_column,
                           sample.names_of({column}), option::timestamp_column),
                   ErrorCode::invalid_usage);
    }
    layout.rank.reset();
    layout.start = start_cells(sample, column, *layout.time);
    layout.start_is_guess = false;
}

void guess_start(const Sample& sample, Layout& layout) {
    const TableHead& head = sample.head();
    for (const std::size_t column : start_columns(head.headers)) {
        const Sample::Positions used = layout.roles();
        if (std::ranges::count(used, column) > 0) {
            continue;
        }
        const TimeCells cells = start_cells(sample, column, *layout.time);
        const bool are_numbers = sample.all(column, parse_decimal) && sample.all(layout.time->column, parse_decimal);
        if (cells.date || are_numbers || sample.any(column, resembles_time)) {
            layout.start = cells;
            return;
        }
    }
}

void doubt_missing_lifecycle(const Sample& sample, const Layout& layout) {
    const Sample::Positions found = sample.unused([&](std::size_t column) {
        // "In Progress" may as well be the state of a case, unless one activity goes from it to an end.
        const auto is_pair = [&](const Sample::Row& one, const Sample::Row& next) {
            const std::string first = standard_lifecycle(one[column]);
            const std::string second = standard_lifecycle(next[column]);
            return one[layout.activity] == next[layout.activity] &&
                   ((is_opening_word(first) && is_closing_word(second)) ||
                    (is_closing_word(first) && is_opening_word(second)));
        };
        const auto is_known = [](std::string_view it) {
            const std::string word = standard_lifecycle(it);
            return is_lifecycle_word(word) || is_opening_word(word) || is_closing_word(word);
        };
        return sample.cases_with(is_pair) > 0 || (sample.any(column, [](std::string_view it) {
                   return standard_lifecycle(it) == "start";
               }) && sample.all(column, is_known));
    });
    if (!found.empty()) {
        sample.warn(compose(
            "every row counts as an event, but {} looks like a lifecycle; to keep completions only, name it with {}",
            sample.names_of({found[0]}), option::lifecycle_column));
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
    add("lifecycle", layout.lifecycle);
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
    add(rank);
    add(lifecycle);
    return columns;
}

Layout find_layout(const TableHead& head, const LogOptions& options) {
    Layout layout = choose_columns(head, options);
    if (head.titles > 0) {
        layout.notes.push_back(
            {Note::Level::note, fmt::format("skipped {} above the header on {} {}", counted(head.titles, head.place),
                                            head.place, head.line)});
    }
    const Sample sample(head, layout);
    settle_time(sample, options, layout);
    if (layout.time && !layout.time->date) {
        weigh_rival_times(sample, options, layout);
    }
    if (options.order_column && layout.rank) {
        take_order_column(sample, *layout.rank, layout);
    } else if (!options.order_column && !layout.rank && (layout.time || !options.timestamp_column)) {
        guess_rank(sample, layout);
    }
    if (layout.time && !layout.start) {
        guess_start(sample, layout);
    }
    if (layout.time) {
        find_time_parts(sample, options, layout);
    }
    layout.time_is_completion = layout.start && names_completion(head.headers[layout.time->column]);
    if (!layout.lifecycle && !options.lifecycle_column) {
        doubt_missing_lifecycle(sample, layout);
    }
    layout.notes.push_back({Note::Level::note, describe_layout(head, layout)});
    return layout;
}

}  // namespace blindfit
