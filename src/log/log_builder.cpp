#include "log/log_builder.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>

#include "core/text.hpp"
#include "input/scan.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"

namespace blindfit {
namespace {

/// Lifecycles and ignored activities shorten a case only at the end, so reading stops at a looser bound.
constexpr std::size_t max_raw_trace_events = 10 * max_trace_events;

std::optional<Instant> parse_bound(const std::optional<std::string>& text, std::string_view option) {
    const auto bound = text ? parse_time(*text) : std::nullopt;
    if (text && !bound) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("{} {} is not a date; write it as 2024-03-13, 2024-03-13T09:30 or "
                                "2024-03-13T09:30:00+01:00",
                                option, quote(*text)));
    }
    return bound;
}

/// A bound with no zone means the log's own clock: a case of 13 March, 00:30 +01:00, starts on 13 March.
Instant on_clock_of(const Instant& bound, Instant time) {
    time.seconds += bound.has_zone ? 0 : time.offset_minutes * 60;
    return time;
}

/// The cases that share some trait: how many, and the first as an example.
struct Tally {
    std::size_t count = 0;
    std::string first;

    void add_if(bool condition, const Case& item) {
        if (condition && count++ == 0) {
            first = item.id;
        }
    }

    [[nodiscard]] std::string text() const {
        return fmt::format("{} (first {})", counted(count, "case"), quote(first));
    }
};

}  // namespace

LogBuilder::LogBuilder(std::string name, std::string format, LogOptions options)
    : options_(std::move(options)),
      from_(parse_bound(options_.from, "--from")),
      to_(parse_bound(options_.to, "--to")),
      log_{.name = std::move(name), .format = std::move(format), .attribute_names = options_.kept_columns},
      varying_attributes_(options_.kept_columns.size()) {
    if (to_ && !to_->has_clock) {
        to_->seconds += 86399;
        to_->nanoseconds = 999'999'999;
    }
    if (from_ && to_ && *from_ > *to_) {
        throw Error(ErrorCode::invalid_usage, "--from is later than --to; swap them");
    }
}

void LogBuilder::refuse(std::string_view problem, ErrorCode code) const {
    refuse_log(log_.name, line_, problem, code);
}

void LogBuilder::refuse_length(std::size_t position) const {
    refuse(fmt::format("case {} has more than the limit of {} events; check that the case ids are right, or drop "
                       "frequent activities with --ignore-activity",
                       quote(name_of_case(position)), max_trace_events),
           ErrorCode::limit_exceeded);
}

void LogBuilder::check_text(std::string_view what, std::string_view text) const {
    if (text.size() > log_limits::name_bytes) {
        refuse(fmt::format("the {} {} is longer than the limit of {} bytes; shorten it", what, quote(text),
                           log_limits::name_bytes),
               ErrorCode::limit_exceeded);
    }
    if (find_invalid_utf8(text)) {
        refuse(fmt::format("the {} {} is not valid UTF-8; convert the text first", what, quote(text)));
    }
}

void LogBuilder::check_count(std::size_t count, std::size_t limit, std::string_view what) const {
    if (count >= limit) {
        refuse(fmt::format("the log has more than the limit of {} {}; split it into smaller logs", limit, what),
               ErrorCode::limit_exceeded);
    }
}

std::string LogBuilder::name_of_case(std::size_t position) const {
    return log_.cases[position].id.empty() ? std::to_string(position + 1) : log_.cases[position].id;
}

CaseHandle LogBuilder::case_named(std::string_view id) {
    id = trimmed(id);
    if (id.empty()) {
        refuse(fmt::format("event {} has no case id; fill it in or remove the event", events_.size() + 1));
    }
    const std::uint32_t number = case_ids_.number_of(id);
    if (number == named_cases_.size()) {
        named_cases_.push_back(add_case(id));
    }
    return named_cases_.at(number);
}

CaseHandle LogBuilder::add_case(std::string_view id) {
    check_count(log_.cases.size(), log_limits::cases, "cases");
    check_text("case id", id);
    log_.cases.push_back({.id = std::string(id), .attributes = std::vector<std::string>(log_.attribute_names.size())});
    case_events_.emplace_back();
    return static_cast<CaseHandle>(log_.cases.size() - 1);
}

void LogBuilder::rename_case(CaseHandle handle, std::string_view id) {
    check_text("case id", id);
    log_.cases.at(static_cast<std::size_t>(handle)).id = id;
}

std::uint32_t LogBuilder::label_of(const LogEvent& event) {
    key_ = event.activity;
    key_ += '\xff';  // No part of valid UTF-8.
    key_ += event.lifecycle;
    const std::uint32_t label = label_keys_.number_of(key_);
    if (label == labels_.size()) {
        check_count(labels_.size(), log_limits::activities, "activities");
        check_text("activity", event.activity);
        check_text("lifecycle", event.lifecycle);
        if (normalise_label(event.activity).empty()) {
            refuse(fmt::format("event {} has no activity; fill it in or remove the event", events_.size() + 1));
        }
        labels_.push_back({std::string(event.activity), std::string(event.lifecycle)});
    }
    return label;
}

void LogBuilder::add_event(CaseHandle handle, const LogEvent& event) {
    throw_if_stopped(options_.stop);
    check_count(events_.size(), log_limits::events, "events");
    CaseEvents& owner = case_events_.at(static_cast<std::size_t>(handle));
    if (owner.count == max_raw_trace_events) {
        refuse_length(static_cast<std::size_t>(handle));
    }
    const auto position = static_cast<std::uint32_t>(events_.size());
    events_.push_back({.time = event.time.value_or(no_time), .rank = event.rank, .label = label_of(event)});
    ++labels_.at(events_.back().label).events;
    (owner.count++ == 0 ? owner.first : events_[owner.last].next) = position;
    owner.last = position;
    if (event.time) {
        owner.start = std::min(owner.start, *event.time);
        ++(event.time->has_zone ? zoned_times_ : unzoned_times_);
    }
}

void LogBuilder::set_attribute(CaseHandle handle, std::size_t column, std::string_view value) {
    std::string& kept = log_.cases.at(static_cast<std::size_t>(handle)).attributes.at(column);
    if (kept.empty()) {
        check_text("attribute value", value);
        kept = value;
    } else if (!value.empty() && value != kept) {
        varying_attributes_[column] = true;
    }
}

void LogBuilder::keep_cases_in_scope() {
    if (zoned_times_ + unzoned_times_ == 0) {
        refuse(
            "--from and --to need times, and none were found; say where they are with --timestamp-column, and "
            "how they are written with --timestamp-format");
    }
    const std::size_t total = log_.cases.size();
    std::size_t kept = 0;
    Tally timeless;
    for (std::size_t at = 0; at < total; ++at) {
        const CaseEvents owner = case_events_[at];
        timeless.add_if(owner.start == no_time, log_.cases[at]);
        if (owner.start != no_time && (!from_ || on_clock_of(*from_, owner.start) >= *from_) &&
            (!to_ || on_clock_of(*to_, owner.start) <= *to_)) {
            std::swap(log_.cases[kept], log_.cases[at]);
            case_events_[kept++] = owner;
            continue;
        }
        for (std::uint32_t left = owner.count, event = owner.first; left > 0; --left, event = events_[event].next) {
            --labels_[events_[event].label].events;
        }
    }
    if (kept == 0) {
        refuse(fmt::format("none of the {} starts within --from and --to; widen the period", counted(total, "case")));
    }
    log_.cases.resize(kept);
    case_events_.resize(kept);
    note(fmt::format("kept {} of {} cases, those that start within --from and --to", kept, total));
    if (timeless.count > 0) {
        warn(fmt::format("--from and --to dropped {} with no time at all", timeless.text()));
    }
}

void LogBuilder::collect_events(std::size_t position, Names names, std::vector<StoredEvent>& events) const {
    events.clear();
    const CaseEvents& owner = case_events_[position];
    for (std::uint32_t left = owner.count, event = owner.first; left > 0; --left, event = events_[event].next) {
        if (names[events_[event].label]) {
            events.push_back(events_[event]);
        }
    }
    if (events.size() > max_trace_events) {
        refuse_length(position);
    }
}

void LogBuilder::make_variants(Names names, EventOrder order) {
    const auto earlier = [](const StoredEvent& left, const StoredEvent& right) {
        return std::tie(left.time, left.rank) < std::tie(right.time, right.rank);
    };
    NameTable activities;
    NameTable variants;
    std::vector<std::optional<ActivityId>> activity_of(names.size());
    std::vector<StoredEvent> events;
    Trace trace;
    Tally backwards;
    Tally empty;
    for (std::size_t at = 0; at < log_.cases.size(); ++at) {
        throw_if_stopped(options_.stop);
        Case& item = log_.cases[at];
        collect_events(at, names, events);
        if (order == EventOrder::by_time && !std::is_sorted(events.begin(), events.end(), earlier)) {
            std::stable_sort(events.begin(), events.end(), earlier);
        }
        trace.clear();
        Instant latest{std::numeric_limits<std::int64_t>::min()};
        bool runs_backwards = false;
        for (const StoredEvent& event : events) {
            if (event.time != no_time) {
                runs_backwards = runs_backwards || event.time < latest;
                latest = event.time;
            } else if (order == EventOrder::by_time) {
                refuse(
                    fmt::format("cannot order case {} by time, as its event {} has no readable time; mend it, or "
                                "keep the events in the order given",
                                quote(item.id), quote(labels_[event.label].activity)));
            }
            if (!activity_of[event.label]) {
                activity_of[event.label] = ActivityId{activities.number_of(*names[event.label])};
            }
            trace.push_back(*activity_of[event.label]);
        }
        item.start = case_events_[at].start;
        if (item.start != no_time) {
            item.times.resize(events.size());
            std::ranges::transform(events, item.times.begin(), &StoredEvent::time);
        }
        backwards.add_if(runs_backwards, item);
        empty.add_if(trace.empty(), item);
        item.variant = variants.number_of({reinterpret_cast<const char*>(trace.data()), std::span(trace).size_bytes()});
        if (item.variant == log_.variants.size()) {
            log_.variants.push_back(trace);
        }
    }
    log_.activities.assign(activities.names().begin(), activities.names().end());
    if (backwards.count > 0) {
        warn(fmt::format("times run backwards in {}; the order of the file was kept (see --sort-by-time)",
                         backwards.text()));
    }
    if (empty.count > 0) {
        warn(fmt::format("kept {} with no events to replay", empty.text()));
    }
}

EventLog LogBuilder::finish(EventOrder order) && {
    line_ = 0;
    if (log_.cases.empty()) {
        refuse("the log has no cases, so there is no fitness to report; check the export that made it");
    }
    Tally unnamed;
    for (std::size_t at = 0; at < log_.cases.size(); ++at) {
        if (log_.cases[at].id.empty()) {
            log_.cases[at].id = name_of_case(at);
            unnamed.add_if(true, log_.cases[at]);
        }
    }
    if (unnamed.count > 0) {
        note(fmt::format("named {} by position, for lack of an id", unnamed.text()));
    }
    if (from_ || to_) {
        keep_cases_in_scope();
    }
    if (order == EventOrder::by_time && zoned_times_ > 0 && unzoned_times_ > 0) {
        warn(fmt::format("took {} with no zone as UTC, among {} with one", counted(unzoned_times_, "time"),
                         zoned_times_));
    }
    NamedLabels named = apply_label_rules(labels_, options_, log_.notes);
    make_variants(named.names, order);
    log_.log_names = std::move(named.log_names);
    log_.dropped_events = named.dropped_events;
    note_similar_activities(log_.activities, log_.notes);
    for (std::size_t column = 0; column < varying_attributes_.size(); ++column) {
        if (varying_attributes_[column]) {
            warn(fmt::format("--keep-column {} changes within a case; each case keeps its first value",
                             quote(log_.attribute_names[column])));
        }
    }
    return std::move(log_);
}

}  // namespace blindfit
