#include "log/order/event_sorter.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "core/option.hpp"

namespace blindfit {
namespace {

using Direction = FileOrder::Direction;

template <typename Test>
bool any_neighbours(std::span<const TimedEvent> events, const Test& passes) {
    return std::ranges::adjacent_find(events, passes) != events.end();
}

bool spans_files(std::span<const TimedEvent> events) {
    return any_neighbours(events, [](const auto& left, const auto& right) { return left.file != right.file; });
}

/// Whether an early hour comes just before one of the morning's, which it would follow if it were PM.
bool may_be_afternoon(const TimedEvent& left, const TimedEvent& right) {
    const std::int64_t hour = clock_of(left.time) / 3600;
    return day_of(left.time) == day_of(right.time) && hour > 0 && hour < 8 &&
           clock_of(right.time) / 3600 > std::max<std::int64_t>(hour, 6);
}

/// The time with its day and month exchanged, if that is a date.
Instant swapped_time(const TimedEvent& event) {
    using namespace std::chrono;
    const year_month_day date(sys_days(days(std::clamp<std::int64_t>(day_of(event.time), 0, 100'000))));
    const year_month_day other = date.year() / month(unsigned{date.day()}) / day(unsigned{date.month()});
    return {event.time.seconds + (other.ok() ? seconds(sys_days(other) - sys_days(date)).count() : 0),
            event.time.nanoseconds};
}

void tell_of(const CaseTally& cases, Note::Level level, std::string_view before, const Message& after, Notes& notes) {
    if (cases.count > 0) {
        notes.push_back({level, compose("{} {}{}", before, cases.text(), after)});
    }
}

}  // namespace

void EventSorter::see(const Instant& time) {
    if (const std::int64_t day = day_of(time); !is_placeholder_day(day)) {
        first_day_ = std::min(first_day_, day);
        last_day_ = std::max(last_day_, day);
    }
    files_.back().see_row(time);
}

bool EventSorter::is_placeholder(const Instant& time) const {
    constexpr std::int64_t year = 365;
    if (time == no_time || first_day_ > last_day_) {
        return false;
    }
    const std::int64_t day = day_of(time);
    return (day < first_day_ - year || day > last_day_ + year) && is_placeholder_day(day);
}

Instant EventSorter::survey(std::span<const TimedEvent> events) {
    Instant start = no_time;
    const TimedEvent* last = nullptr;
    for (const TimedEvent& event : events) {
        if (is_placeholder(event.time)) {
            continue;
        }
        start = rules_of(event.file).dated ? std::min(start, event.time) : start;
        if (last != nullptr && last->file == event.file) {
            files_[event.file].see_neighbours(*last, event);
        }
        last = &event;
    }
    return start;
}

void EventSorter::review_as_given(const Case& item, std::span<const TimedEvent> events) {
    Instant latest{std::numeric_limits<std::int64_t>::min()};
    for (const TimedEvent& event : events) {
        if (event.time != no_time) {
            backwards_.add_if(event.time < latest, item);
            latest = event.time;
        }
    }
    across_files_.add_if(spans_files(events), item);
}

bool EventSorter::runs_against_its_file(std::span<const TimedEvent> events) const {
    return any_neighbours(events, [&](const TimedEvent& left, const TimedEvent& right) {
        const int wrong_way = files_[left.file].direction() == Direction::newest_first ? 1 : -1;
        return left.file == right.file && time_step(left, right) == wrong_way;
    });
}

EventSorter::TieKey EventSorter::tie_key(const TimedEvent& event) const {
    const OrderRules& rules = rules_of(event.file);
    TieKey key{.start = -event.hints.duration};
    if (!rules.order_is_serial) {
        (rules.order_is_guess ? key.guessed_rank : key.firm_rank) = event.hints.rank;
    }
    return key;
}

void EventSorter::arrange(std::vector<TimedEvent>& events) const {
    const bool lacks_rank = std::ranges::any_of(events, [](const auto& event) { return std::isnan(event.hints.rank); });
    for (auto first = events.begin(); first != events.end();) {
        const FileOrder& file = files_[first->file];
        const auto end =
            std::find_if(first, events.end(), [&](const auto& event) { return event.file != first->file; });
        if (file.rules().settles_ties && file.direction() == Direction::newest_first) {
            std::reverse(first, end);
        }
        for (; first != end; ++first) {
            first->row = static_cast<std::uint32_t>(first - events.begin());
            if (file.rules().order_is_guess && (lacks_rank || !file.trusts_ranks())) {
                first->hints.rank = 0;
            }
        }
    }
    const auto key = [&](const TimedEvent& event) { return std::pair(event.time, tie_key(event)); };
    if (!std::ranges::is_sorted(events, {}, key)) {
        std::ranges::stable_sort(events, {}, key);
    }
}

void EventSorter::review_times(const Case& item, std::span<const TimedEvent> events) {
    constexpr std::size_t most_days_named = 20;
    constexpr std::int64_t last_day = 2'932'896;
    for (const TimedEvent& event : events) {
        if (rules_of(event.file).dated && is_placeholder(event.time)) {
            placeholders_.add_if(true, item);
            if (placeholder_days_.size() < most_days_named) {
                placeholder_days_.insert(
                    fmt::format("{:%F}", fmt::gmtime(std::min<std::int64_t>(day_of(event.time), last_day) * 86400)));
            }
        }
    }
    for (std::size_t at = 1; at < events.size(); ++at) {
        const TimedEvent& left = events[at - 1];
        const TimedEvent& right = events[at];
        const OrderRules& rules = rules_of(left.file);
        bare_days_.add_if(is_day_and_time_on_it(left.time, right.time), item);
        midnights_.add_if(rules.dated && files_[left.file].pads_days() && left.time.has_clock &&
                              is_midnight(left.time) && left.time != right.time && !is_placeholder(left.time) &&
                              day_of(left.time) == day_of(right.time),
                          item);
        against_ranks_.add_if(left.file == right.file && rules.order_is_guess && !rules.order_is_serial &&
                                  left.hints.rank > right.hints.rank && time_step(left, right) > 0,
                              item);
    }
}

/// An event that several files have is taken from the one with the most events at that time, so that ties stay whole.
void EventSorter::drop_copies(const Case& item, std::vector<TimedEvent>& events, Names names) {
    if (!spans_files(events) || !rules_of(events[0].file).by_time) {
        return;
    }
    // A spreadsheet saves times with no seconds. Where times say little, ranks tell events apart, if all have them.
    const int unit = std::ranges::all_of(files_, &FileOrder::has_seconds) ? 1 : 60;
    const bool has_ranks = std::ranges::none_of(
        events, [&](auto& it) { return rules_of(it.file).order_column.empty() || std::isnan(it.hints.rank); });
    const auto key = [&](const TimedEvent& it) {
        const bool dated = rules_of(it.file).dated;
        return std::tuple(dated ? Instant{it.time.seconds / unit} : it.time,
                          has_ranks && (!dated || is_midnight(it.time)) ? it.hints.rank : 0,
                          std::string_view(*names[it.label]));
    };
    std::map<std::pair<std::int64_t, std::uint32_t>, std::size_t> at_time;
    std::map<decltype(key(events[0])), std::map<std::uint32_t, std::size_t>> copies;
    for (const TimedEvent& event : events) {
        ++at_time[{event.time.seconds / unit, event.file}];
        ++copies[key(event)][event.file];
    }
    const auto is_copy = [&](const TimedEvent& event) {
        const auto merit = [&](const auto& file) {
            return std::pair(file.second, at_time[{event.time.seconds / unit, file.first}]);
        };
        return std::ranges::max_element(copies[key(event)], {}, merit)->first != event.file;
    };
    repeated_.add_if(std::erase_if(events, is_copy) > 0, item);
}

bool EventSorter::rival_differs(std::span<const TimedEvent> events, Names names) const {
    std::vector<TimedEvent> others(events.begin(), events.end());
    double last = std::numeric_limits<double>::lowest();
    for (TimedEvent& event : others) {
        last = event.hints.rival =
            std::isnan(event.hints.rival) || event.file != events[0].file ? last : event.hints.rival;
    }
    const bool replaces = rules_of(events[0].file).rival_replaces;
    std::ranges::stable_sort(others, {}, [&](const TimedEvent& event) {
        return std::tuple(replaces ? no_time : event.time, replaces ? TieKey() : tie_key(event), event.hints.rival);
    });
    return !std::ranges::equal(events, others,
                               [&](auto& one, auto& other) { return names[one.label] == names[other.label]; });
}

std::optional<Message> EventSorter::sort(std::size_t position, const Case& item, std::vector<TimedEvent>& events,
                                         Names names) {
    if (events.empty()) {
        return std::nullopt;
    }
    const FileOrder& file = files_[events[0].file];
    // Three times in a row that run backwards are those of a file that runs newest first.
    const bool overturns_rows =
        !spans_files(events) && !std::ranges::is_sorted(events, {}, &TimedEvent::time) &&
        (events.size() < 3 || std::ranges::adjacent_find(events, std::less_equal(), &TimedEvent::time) != events.end());
    swapping_fits_ = swapping_fits_ && file.rules().may_be_swapped && std::ranges::is_sorted(events, {}, swapped_time);
    mended_events_ += overturns_rows && day_of(events[0].time) != day_of(events.back().time) ? events.size() : 0;
    if (file.rules().by_time) {
        const bool disorderly = runs_against_its_file(events);
        arrange(events);
        review_times(item, events);
        review_ties(position, item, events, names, disorderly);
    } else {
        review_as_given(item, events);
    }
    const auto ends_early = [](const TimedEvent& it) {
        return it.hints.duration < -3600 && it.hints.duration > -12 * 3600 && clock_of(it.time) < 8 * 3600;
    };
    if (file.lacks_afternoons() &&
        ((overturns_rows && any_neighbours(events, may_be_afternoon)) || std::ranges::any_of(events, ends_early))) {
        return compose(
            "the times contradict the rows in case {}, and no hour is past 12, as on a 12-hour clock with no AM or PM; "
            "export the times with 24 hours, keep the order of the rows with {}, or if these have 24 hours, give {} a "
            "pattern such as '%F %T'",
            quote(item.id), option::timestamp_column.with("none"), option::timestamp_format);
    }
    if (!file.rules().rival.text.empty() && rival_differs(events, names)) {
        return compose("case {} has another order by {}", quote(item.id), file.rules().rival);
    }
    return std::nullopt;
}

void EventSorter::review_ties(std::size_t position, const Case& item, std::span<const TimedEvent> events, Names names,
                              bool disorderly) {
    for (std::uint32_t at = 1; at < events.size(); ++at) {
        const TimedEvent& left = events[at - 1];
        const TimedEvent& right = events[at];
        const FileOrder& file = files_[left.file];
        if (left.time != right.time || names[left.label] == names[right.label] || !file.rules().settles_ties) {
            continue;
        }
        const OrderRules& rules = file.rules();
        const TieKey first = tie_key(left);
        const TieKey second = tie_key(right);
        const bool overturns_rows = left.row > right.row;
        if (first.firm_rank == second.firm_rank && first.start != second.start) {
            by_start_.add_if(true, item);
            by_vague_start_.add_if(rules.start_is_vague && overturns_rows, item);
            starts_against_ranks_.add_if(first.guessed_rank > second.guessed_rank, item);
        } else if (first != second) {
            by_rank_.add_if(rules.dated, item);
            by_vague_rank_.add_if(rules.order_is_vague && overturns_rows, item);
        } else {
            rows_against_serials_.add_if(left.file == right.file && left.hints.rank > right.hints.rank, item);
            const bool rows_tell = left.file == right.file && !disorderly;
            row_ties_.push_back(
                {static_cast<std::uint32_t>(position), at, rows_tell ? file.direction() : Direction::unsorted});
        }
    }
}

/// Whether the rows of every tie are in the order of the alphabet, too often for chance, and other events are not.
bool EventSorter::ties_follow_names(const EventLog& log) const {
    constexpr std::size_t fewest_pairs = 3;
    const auto descends = [&](ActivityId first, ActivityId second) {
        return ascii_lower(log.activities[index_of(first)]) > ascii_lower(log.activities[index_of(second)]);
    };
    std::set<std::pair<ActivityId, ActivityId>> pairs;
    for (const RowTie& tie : row_ties_) {
        const Trace& trace = log.variants[log.cases[tie.position].variant];
        const bool from_below = tie.direction == Direction::newest_first;
        pairs.insert({trace[tie.event - (from_below ? 0 : 1)], trace[tie.event - (from_below ? 1 : 0)]});
    }
    return pairs.size() >= fewest_pairs &&
           std::ranges::none_of(pairs, [&](const auto& pair) { return descends(pair.first, pair.second); }) &&
           std::ranges::any_of(log.variants, [&](const Trace& trace) {
               return std::ranges::adjacent_find(trace, descends) != trace.end();
           });
}

/// The rows are believed if they are in order of time and not of name, and no trace has the two activities the other
/// way round.
void EventSorter::report_row_ties(EventLog& log) const {
    std::set<std::pair<ActivityId, ActivityId>> follows;
    for (const Trace& trace : log.variants) {
        for (std::size_t at = 1; at < trace.size(); ++at) {
            follows.insert({trace[at - 1], trace[at]});
        }
    }
    const bool by_name = ties_follow_names(log);
    CaseTally doubtful;
    CaseTally kept;
    CaseTally reversed;
    for (auto tie = row_ties_.begin(); tie != row_ties_.end();) {
        const std::uint32_t position = tie->position;
        const Trace& trace = log.variants[log.cases[position].variant];
        bool in_doubt = by_name;
        bool from_below = false;
        for (; tie != row_ties_.end() && tie->position == position; ++tie) {
            in_doubt = in_doubt || tie->direction == Direction::unsorted ||
                       follows.contains({trace[tie->event], trace[tie->event - 1]});
            from_below = from_below || tie->direction == Direction::newest_first;
        }
        doubtful.add_if(in_doubt, log.cases[position]);
        reversed.add_if(from_below, log.cases[position]);
        kept.add_if(!in_doubt && !from_below, log.cases[position]);
    }
    tell_of(kept, Note::Level::note, "events with equal times keep the order of the file in", "", log.notes);
    tell_of(reversed, Note::Level::note,
            "the file runs newest first, so events with equal times were read from the bottom up in",
            compose("; to keep their order, give {} the name 'none'", option::order_column), log.notes);
    tell_of(doubtful, Note::Level::warning, "the order of events with equal times is doubtful in",
            compose(", as only the order of the rows decides it; name a column of numbers or start times with {}, or "
                    "give it 'none' to accept the rows as they are",
                    option::order_column),
            log.notes);
}

void EventSorter::report(EventLog& log) const {
    if (swapping_fits_ && mended_events_ > 2) {
        refuse_log(log.name, 0,
                   compose("the dates contradict the rows, as when a spreadsheet has swapped day and month; export the "
                           "log again, or if they are right as they stand, give {}",
                           option::timestamp_format.with("day-first")));
    }
    const auto ranked = std::ranges::find_if(
        files_, [](const FileOrder& file) { return !file.rules().order_column.empty() && file.trusts_ranks(); });
    const std::string column = ranked == files_.end() ? "" : quote(ranked->rules().order_column);
    const auto warn = [&](const CaseTally& cases, std::string_view before, const Message& after) {
        tell_of(cases, Note::Level::warning, before, after, log.notes);
    };
    tell_of(by_rank_, Note::Level::note, column + " ordered events with equal times in", "", log.notes);
    tell_of(by_start_, Note::Level::note, "start times ordered events with equal times in", "", log.notes);
    if (!row_ties_.empty()) {
        report_row_ties(log);
    }
    const auto started =
        std::ranges::find_if(files_, [](const FileOrder& file) { return !file.rules().start_column.empty(); });
    const std::string start = started == files_.end() ? "" : quote(started->rules().start_column);
    for (const auto& [cases, name] : {std::pair(&by_vague_rank_, &column), std::pair(&by_vague_start_, &start)}) {
        warn(*cases, *name + " overturned the order of rows with equal times in",
             compose("; if it does order events, name it with {}, and otherwise give that 'none'",
                     option::order_column));
    }
    warn(starts_against_ranks_,
         fmt::format("{} and {} disagree on the order of events with equal times in", start, column),
         compose("; the starts decided, unless you name the other with {}", option::order_column));
    warn(rows_against_serials_, "the rows and " + column + " disagree on the order of events with equal times in",
         compose("; the rows decided; name the column with {}, or give it 'none' to accept the rows",
                 option::order_column));
    warn(backwards_, "times run backwards in",
         compose("; the order of the file was kept (see {})", option::sort_by_time));
    warn(across_files_, "with no times, the order in which the files were given decides the order of events in", "");
    tell_of(repeated_, Note::Level::note, "events that are in several files count once, in", "", log.notes);
    warn(placeholders_, "the order of events is unknown in",
         fmt::format(", as dates such as {} are placeholders for a missing time; they were sorted as written, so fill "
                     "in the real times",
                     quote_some(std::vector(placeholder_days_.begin(), placeholder_days_.end()), 5)));
    warn(bare_days_, "the order of events is unknown in",
         ", where a day with no time stands among times of that day; it was taken as midnight, so fill in its time");
    warn(midnights_, "the order of events is doubtful in",
         ", where midnight stands among times of the same day; if it means a day with no time, fill in its time");
    warn(against_ranks_, "the times and " + column + " disagree on the order of events in",
         compose("; the times decided, unless you give {} the name 'none'", option::timestamp_column));
}

}  // namespace blindfit
