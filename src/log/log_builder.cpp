#include "log/log_builder.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/option.hpp"
#include "core/text.hpp"
#include "input/scan.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"

namespace blindfit {
namespace {

/// Lifecycles and ignored activities shorten a case only at the end, so reading stops at a looser bound.
constexpr std::size_t max_raw_trace_events = 10 * max_trace_events;

std::optional<Instant> parse_bound(const std::optional<std::string>& text, Option option) {
    const auto bound = text ? parse_time(*text) : std::nullopt;
    if (text && !bound) {
        throw Error(
            ErrorCode::invalid_usage,
            compose("{} {} is not a date; write it as 2024-03-13, 2024-03-13T09:30 or 2024-03-13T09:30:00+01:00",
                    option, quote(*text)));
    }
    return bound;
}

}  // namespace

LogBuilder::LogBuilder(std::string name, LogOptions options)
    : options_(std::move(options)),
      from_(parse_bound(options_.from, option::from)),
      to_(parse_bound(options_.to, option::to)),
      log_{.name = std::move(name), .attribute_names = options_.kept_columns},
      varying_attributes_(options_.kept_columns.size()) {
    if (to_ && !to_->has_clock) {
        to_->seconds += 86399;
        to_->nanoseconds = 999'999'999;
    }
    if (from_ && to_ && *from_ > *to_) {
        throw Error(ErrorCode::invalid_usage, compose("{} is later than {}; swap them", option::from, option::to));
    }
}

void LogBuilder::begin_file(std::string name, const std::string& format, OrderRules rules) {
    files_.push_back(std::move(name));
    if (std::ranges::count(formats_, format) == 0) {
        formats_.push_back(format);
    }
    rules.settles_ties = options_.order_column != "none";
    sorter_.add_file(std::move(rules));
    reading_file_ = true;
    line_ = 0;
}

void LogBuilder::add_notes(const Notes& notes) {
    for (const Note& each : notes) {
        if (reading_file_) {
            const auto known = std::ranges::find(file_notes_, each, &FileNote::note);
            (known != file_notes_.end() ? *known : file_notes_.emplace_back(FileNote{each}))
                .files.push_back(files_.back());
        } else {
            log_.notes.push_back(each);
        }
    }
}

void LogBuilder::refuse(const Message& problem, ErrorCode code) const {
    refuse_log(reading_file_ ? files_.back() : log_.name, line_, problem, code);
}

void LogBuilder::refuse_length(std::size_t position) const {
    refuse(compose("case {} has more than the limit of {} events; check that the case ids are right, drop frequent "
                   "activities with {}, or set it aside with {}",
                   quote(name_of_case(position)), max_trace_events, option::ignore_activity, option::max_events),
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
    case_events_.push_back({.file = last_file()});
    return static_cast<CaseHandle>(log_.cases.size() - 1);
}

void LogBuilder::rename_case(CaseHandle handle, std::string_view id) {
    check_text("case id", id);
    log_.cases.at(static_cast<std::size_t>(handle)).id = id;
}

std::uint32_t LogBuilder::label_of(const LogEvent& event) {
    key_ = event.activity;
    key_ += '\xff';  // No part of valid UTF-8.
    key_ += event.unfinished ? "\xff" : event.lifecycle;
    const std::uint32_t label = label_keys_.number_of(key_);
    if (label == labels_.size()) {
        check_count(labels_.size(), log_limits::activities, "activities");
        check_text("activity", event.activity);
        check_text("lifecycle", event.lifecycle);
        if (normalise_label(event.activity).empty()) {
            refuse(fmt::format("event {} has no activity; fill it in or remove the event", events_.size() + 1));
        }
        labels_.push_back({std::string(event.activity), std::string(event.unfinished ? "start" : event.lifecycle), 0,
                           event.unfinished});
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
    events_.push_back({.time = event.time.value_or(no_time), .label = label_of(event), .file = last_file()});
    if (event.hints != TieHints()) {
        hints_.resize(position);
        hints_.push_back(event.hints);
    }
    ++labels_.at(events_.back().label).events;
    (owner.count++ == 0 ? owner.first : events_[owner.last].next) = position;
    owner.last = position;
    if (event.time) {
        sorter_.see(*event.time);
        if (sorter_.rules_of(last_file()).by_time) {
            ++(event.time->has_zone ? zoned_times_ : unzoned_times_);
        }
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

}  // namespace blindfit
