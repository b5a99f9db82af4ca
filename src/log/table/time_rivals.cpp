#include "log/table/time_rivals.hpp"

#include <fmt/format.h>

#include <set>

#include "core/option.hpp"
#include "log/messages.hpp"
#include "log/table/columns.hpp"
#include "log/table/time_headers.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

/// A spreadsheet or a database puts some day, often that of the export, before a time of day.
void replace_dummy_day(const Sample& sample, const LogOptions& options, Layout& layout) {
    const TableHead& head = sample.head();
    const std::size_t time = layout.time->column;
    std::set<std::string_view> own_days;
    const bool has_clocks = sample.all(time, [&](std::string_view it) {
        own_days.insert(it.substr(0, clock_position(it)));
        return is_date(it) && it.find(':') != std::string_view::npos;
    });
    if (!has_clocks || own_days.size() != 1) {
        return;
    }
    const Sample::Positions days = sample.unused([&](std::size_t day) {
        const auto differs = [&](const Sample::Row& row) {
            return is_date(row[time]) && is_date(row[day]) && !falls_on(row[time], row[day]);
        };
        const bool is_twin = are_twin_headers(head.headers[day], head.headers[time]);
        return sample.all(day, is_bare_day) &&
               ((is_twin && std::ranges::any_of(head.sample, differs)) ||
                ((is_twin || are_twin_headers(head.headers[day], "time")) && sample.cases_varying_in(day) > 0));
    });
    if (days.empty()) {
        return;
    }
    const bool joins = days.size() == 1 && !options.timestamp_column;
    if (joins) {
        layout.time = TimeCells{time, days[0], ClockForm::after_any_day};
    }
    layout.notes.push_back(warning(compose(
        "{} has the same day in all of the first rows, {}", sample.names_of({time}),
        joins ? compose("so the days were taken from {}; to use it alone, name it with {}", sample.names_of(days),
                        option::timestamp_column)
              : fmt::format("and the other days in {} are not used; if they are the true ones, write day and time in "
                            "one column",
                            sample.names_of(days)))));
}

void replace_time_of_case(const Sample& sample, Layout& layout) {
    const TableHead& head = sample.head();
    const std::size_t time = layout.time->column;
    if (sample.cases_varying_in(time) > 0) {
        return;
    }
    // Starts settle equal times anyway.
    const Sample::Positions starts = start_columns(head.headers);
    const Sample::Positions rivals = sample.unused([&](std::size_t column) {
        return std::ranges::count(starts, column) == 0 && !names_plan(head.headers[column]) &&
               sample.most(column, resembles_time) && sample.cases_varying_in(column) > 0 &&
               (names_day(head.headers[column]) || sample.most(column, is_date));
    });
    if (rivals.empty()) {
        return;
    }
    const bool takes = rivals.size() == 1 && sample.all(rivals[0], is_date) &&
                       sample.filled(rivals[0]) == head.sample.size() && !sample.all(rivals[0], is_bare_day);
    if (takes) {
        layout.time = TimeCells{rivals[0]};
    }
    layout.notes.push_back(warning(compose(
        "in the first rows, {} never changes within a case, while {} does in {}; {}; choose with {}",
        sample.names_of({time}), sample.names_of(rivals), counted(sample.cases_varying_in(rivals[0]), "case"),
        takes ? "took the latter for the time of each event" : "the former was used, and may not order the events",
        option::timestamp_column)));
}

}  // namespace

void weigh_rival_times(const Sample& sample, const LogOptions& options, Layout& layout) {
    const auto is_doubted = [&] { return std::ranges::count(layout.notes, Note::Level::warning, &Note::level) > 0; };
    replace_dummy_day(sample, options, layout);
    if (!options.timestamp_column && !options.timestamp_format && !is_doubted()) {
        replace_time_of_case(sample, layout);
    }
}

}  // namespace blindfit
