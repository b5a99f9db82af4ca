// The last stage of a LogBuilder: from the events as given to cases and variants.

#include <fmt/ranges.h>

#include <algorithm>
#include <unordered_map>

#include "core/option.hpp"
#include "core/text.hpp"
#include "log/log_builder.hpp"
#include "log/messages.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

/// A bound with no zone means the log's own clock: a case of 13 March, 00:30 +01:00, starts on 13 March.
Instant on_clock_of(const Instant& bound, Instant time) {
    time.seconds += bound.has_zone ? 0 : time.offset_minutes * 60;
    return time;
}

/// A whole number with no leading zeros and no fraction of zeros. Empty for any other id.
std::string_view plain_number(std::string_view id) {
    const std::string_view whole = id.substr(0, id.find_first_of(".,"));
    if (whole.empty() || !is_digit_run(whole) || id.find_first_not_of('0', whole.size() + 1) < id.size()) {
        return {};
    }
    return whole.substr(std::min(whole.find_first_not_of('0'), whole.size() - 1));
}

/// The cases whose id is the same number as another's, spelt another way: 1, 1.0 and 00001.
CaseTally cases_with_equal_numbers(std::span<const Case> cases) {
    std::unordered_map<std::string_view, std::size_t> spellings;  // Only of numbers that some id spells otherwise.
    for (const bool plain : {false, true}) {
        for (const Case& item : cases) {
            if (const std::string_view number = plain_number(item.id);
                !number.empty() && (number == item.id) == plain && (!plain || spellings.contains(number))) {
                ++spellings[number];
            }
        }
    }
    CaseTally found;
    for (const Case& item : cases) {
        const auto number = spellings.find(plain_number(item.id));
        found.add_if(number != spellings.end() && number->second > 1, item);
    }
    return found;
}

}  // namespace

void LogBuilder::keep_cases_in_scope() {
    if (std::ranges::all_of(log_.cases, [](const Case& item) { return item.start == no_time; })) {
        refuse(compose(
            "{} and {} need times, and none were found; say where they are with {}, and how they are written with {}",
            option::from, option::to, option::timestamp_column, option::timestamp_format));
    }
    const std::size_t total = log_.cases.size();
    std::size_t kept = 0;
    CaseTally timeless;
    for (std::size_t at = 0; at < total; ++at) {
        const CaseEvents owner = case_events_[at];
        const Instant start = log_.cases[at].start;
        timeless.add_if(start == no_time, log_.cases[at]);
        if (start != no_time && (!from_ || on_clock_of(*from_, start) >= *from_) &&
            (!to_ || on_clock_of(*to_, start) <= *to_)) {
            std::swap(log_.cases[kept], log_.cases[at]);
            case_events_[kept++] = owner;
            continue;
        }
        for (std::uint32_t left = owner.count, event = owner.first; left > 0; --left, event = events_[event].next) {
            --labels_[events_[event].label].events;
        }
    }
    if (kept == 0) {
        refuse(compose("none of the {} starts within {} and {}; widen the period", counted(total, "case"), option::from,
                       option::to));
    }
    log_.cases.resize(kept);
    case_events_.resize(kept);
    note(compose("kept {} of {} cases, those that start within {} and {}", kept, total, option::from, option::to));
    if (timeless.count > 0) {
        warn(compose("{} and {} dropped {} with no time at all", option::from, option::to, timeless.text()));
    }
}

void LogBuilder::collect_events(std::size_t position, std::vector<TimedEvent>& events) const {
    throw_if_stopped(options_.stop);
    events.clear();
    const CaseEvents& owner = case_events_[position];
    for (std::uint32_t left = owner.count, at = owner.first; left > 0; --left, at = events_[at].next) {
        const StoredEvent& event = events_[at];
        events.push_back({event.time, at < hints_.size() ? hints_[at] : TieHints(), event.label, event.file});
    }
}

void LogBuilder::survey_cases() {
    std::vector<TimedEvent> events;
    CaseTally running;
    CaseTally overtaken;
    std::size_t periods = 0;
    const auto is_unfinished = [&](const TimedEvent& event) { return labels_[event.label].unfinished; };
    for (std::size_t at = 0; at < log_.cases.size(); ++at) {
        collect_events(at, events);
        log_.cases[at].start = sorter_.survey(events);
        for (const TimedEvent& event : events) {
            if (!sorter_.is_placeholder(event.time)) {
                log_.cases[at].end = later_of(log_.cases[at].end, event.time);
            }
        }
        log_.end = later_of(log_.end, log_.cases[at].end);
        const auto open = std::ranges::find_if(events, is_unfinished);
        if (open != events.end() && options_.lifecycle == Lifecycle::complete) {
            const bool went_on = std::ranges::any_of(events, [&](const TimedEvent& event) {
                return !is_unfinished(event) && seconds_between(open->time, event.time) > event.hints.duration;
            });
            (went_on ? overtaken : running).add_if(true, log_.cases[at]);
            const bool follows_on = std::ranges::count(events, open->time, &TimedEvent::time) > 1;
            periods += follows_on && sorter_.rules_of(open->file).may_hold_states ? 1 : 0;
        }
    }
    if (periods > 1 && periods == log_.cases.size()) {
        refuse(
            compose("the last row of every case has no end; if the rows are periods in states, give {} {}, and if that "
                    "work still runs, give it the column of ends",
                    option::timestamp_column, quote(sorter_.rules_of(last_file()).start_column)));
    }
    if (running.count > 0) {
        note(compose("dropped the rows that have started but not completed, in {}; check running cases with {}",
                     running.text(), option::ongoing));
    }
    if (overtaken.count > 0) {
        warn(
            compose("dropped the rows that have started but not completed, in {} where later work has completed; fill "
                    "in their times, or keep them with {}",
                    overtaken.text(), option::lifecycle.with("all")));
    }
}

void LogBuilder::warn_of_shared_ids() {
    std::unordered_map<std::string_view, std::uint32_t> file_of;
    CaseTally shared;
    for (std::size_t at = 0; at < log_.cases.size(); ++at) {
        const std::uint32_t file = case_events_[at].file;
        shared.add_if(file_of.try_emplace(log_.cases[at].id, file).first->second != file, log_.cases[at]);
    }
    if (shared.count > 0) {
        warn(fmt::format(
            "another file has the id of {}; each trace stays a case of its own, and only tables can share a case",
            shared.text()));
    }
}

void LogBuilder::require_checkable(std::size_t position, const std::vector<TimedEvent>& events) const {
    if (events.size() > max_trace_events) {
        refuse_length(position);
    }
    for (const TimedEvent& event : events) {
        if (event.time == no_time && sorter_.rules_of(event.file).by_time) {
            refuse(
                fmt::format("cannot order case {} by time, as its event {} has no readable time; mend it, or keep the "
                            "events in the order given",
                            quote(log_.cases[position].id), quote(labels_[event.label].activity)));
        }
    }
}

void LogBuilder::make_variants(EventSorter::Names names) {
    NameTable activities;
    NameTable variants;
    std::vector<std::optional<ActivityId>> activity_of(names.size());
    std::vector<TimedEvent> events;
    Trace trace;
    CaseTally empty;
    CaseTally too_long;
    constexpr std::uint32_t set_aside = UINT32_MAX;
    for (std::size_t at = 0; at < log_.cases.size(); ++at) {
        Case& item = log_.cases[at];
        collect_events(at, events);
        std::erase_if(events, [&](const TimedEvent& event) { return !names[event.label]; });
        sorter_.drop_copies(item, events, names);
        if (events.size() > options_.max_events.value_or(SIZE_MAX)) {
            log_.unchecked.push_back({item.id, events.size()});
            too_long.add_if(true, item);
            item.variant = set_aside;
            continue;
        }
        require_checkable(at, events);
        const std::uint32_t file = events.empty() ? 0 : events[0].file;
        if (const auto doubt = sorter_.sort(at, item, events, names)) {
            refuse_log(files_[file], 0, *doubt);
        }
        trace.clear();
        for (const TimedEvent& event : events) {
            if (!activity_of[event.label]) {
                activity_of[event.label] = ActivityId{activities.number_of(*names[event.label])};
            }
            trace.push_back(*activity_of[event.label]);
        }
        if (item.start != no_time) {
            item.times.resize(events.size());
            std::ranges::transform(events, item.times.begin(), [&](const TimedEvent& event) {
                return sorter_.is_placeholder(event.time) ? no_time : event.time;
            });
        }
        empty.add_if(trace.empty(), item);
        item.variant = variants.number_of({reinterpret_cast<const char*>(trace.data()), std::span(trace).size_bytes()});
        if (item.variant == log_.variants.size()) {
            log_.variants.push_back(trace);
        }
    }
    log_.activities.assign(activities.names().begin(), activities.names().end());
    sorter_.report(log_);
    if (std::erase_if(log_.cases, [](const Case& item) { return item.variant == set_aside; }) > 0) {
        if (log_.cases.empty()) {
            refuse(compose("every case has more events than {} allows; raise it", option::max_events));
        }
        warn(compose("{} left {} unchecked; no figure counts them, and the JSON result lists them", option::max_events,
                     too_long.text()));
    }
    if (empty.count > 0) {
        warn(fmt::format("kept {} with no events to replay", empty.text()));
    }
}

EventLog LogBuilder::finish() && {
    reading_file_ = false;
    line_ = 0;
    for (const auto& [each, files] : file_notes_) {
        const bool of_all = files.size() >= files_.size();
        log_.notes.push_back({each.level, compose("{}{}", of_all ? "" : printable(list_files(files)) + ": ", each)});
    }
    log_.format = fmt::format("{}", fmt::join(formats_, ", "));
    if (log_.cases.empty()) {
        refuse("the log has no cases, so there is no fitness to report; check the export that made it");
    }
    CaseTally unnamed;
    for (std::size_t at = 0; at < log_.cases.size(); ++at) {
        if (log_.cases[at].id.empty()) {
            log_.cases[at].id = name_of_case(at);
            unnamed.add_if(true, log_.cases[at]);
        }
    }
    if (unnamed.count > 0) {
        note(fmt::format("named {} by position, for lack of an id", unnamed.text()));
    }
    if (files_.size() > 1 && named_cases_.size() < log_.cases.size()) {
        warn_of_shared_ids();
    }
    if (const CaseTally twins = named_cases_.empty() ? CaseTally() : cases_with_equal_numbers(log_.cases);
        twins.count > 0) {
        warn(
            fmt::format("the ids of {} are equal as numbers, as 1, 1.0 and 001 are, and they stay separate cases; if "
                        "they are one, write its id in one way",
                        twins.text()));
    }
    survey_cases();
    if (from_ || to_) {
        keep_cases_in_scope();
    }
    if (zoned_times_ > 0 && unzoned_times_ > 0) {
        warn(fmt::format("took {} with no zone as UTC, among {} with one", counted(unzoned_times_, "time"),
                         zoned_times_));
    }
    NamedLabels named = apply_label_rules(labels_, options_, log_.notes);
    make_variants(named.names);
    log_.log_names = std::move(named.log_names);
    log_.dropped_events = named.dropped_events;
    note_similar_activities(log_.activities, log_.notes);
    for (std::size_t column = 0; column < varying_attributes_.size(); ++column) {
        if (varying_attributes_[column]) {
            warn(compose("{} {} changes within a case; each case keeps its first value", option::keep_column,
                         quote(log_.attribute_names[column])));
        }
    }
    return std::move(log_);
}

}  // namespace blindfit
