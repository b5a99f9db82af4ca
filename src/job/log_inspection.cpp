#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "job/inspection.hpp"
#include "report/result_members.hpp"

namespace blindfit {
namespace {

constexpr std::size_t listed_activities = 100;

struct LogSize {
    std::size_t events = 0;
    std::size_t shortest = 0;
    std::size_t longest = 0;
    std::vector<std::pair<std::string, std::size_t>> activities;  ///< With their events, most frequent first.
};

LogSize size_of(const EventLog& log) {
    std::vector<std::size_t> cases(log.variants.size());
    for (const Case& each : log.cases) {
        ++cases[each.variant];
    }
    LogSize size;
    for (const std::string& name : log.activities) {
        size.activities.emplace_back(name, 0);
    }
    for (std::size_t variant = 0; variant < cases.size(); ++variant) {
        const Trace& trace = log.variants[variant];
        size.events += cases[variant] * trace.size();
        size.shortest = variant == 0 ? trace.size() : std::min(size.shortest, trace.size());
        size.longest = std::max(size.longest, trace.size());
        for (const ActivityId activity : trace) {
            size.activities[index_of(activity)].second += cases[variant];
        }
    }
    std::ranges::stable_sort(size.activities, std::greater(), [](const auto& entry) { return entry.second; });
    return size;
}

std::string log_json(const EventLog& log, const LogSize& size) {
    const auto activity_json = [](const auto& entry) {
        return JsonObject().add("name", entry.first).add("events", entry.second).finish();
    };
    return JsonObject::document("blindfit-log-inspection", 1)
        .add("name", log.name)
        .add("format", log.format)
        .add("sha256", log.sha256)
        .add("cases", log.cases.size())
        .add("events", size.events)
        .add("variants", log.variants.size())
        .add("shortest_trace", size.shortest)
        .add("longest_trace", size.longest)
        .add_lines("activities", size.activities, activity_json)
        .add("attribute_names", log.attribute_names)
        .add("notes", log.notes)
        .finish()
        .text;
}

std::string log_text(const EventLog& log, const LogSize& size) {
    std::string text = fmt::format("{}: an event log ({})\n", printable(log.name), log.format);
    text += fact("Size", fmt::format("{}, {}, {}", counted(log.cases.size(), "case"), counted(size.events, "event"),
                                     counted(log.variants.size(), "variant")));
    text += fact("Trace length", fmt::format("{} to {}", format_count(size.shortest), counted(size.longest, "event")));
    text += fact("SHA-256", log.sha256);
    text += fmt::format("\n{}, with their events\n", counted(size.activities.size(), "activity", "activities"));
    for (std::size_t i = 0; i < std::min(size.activities.size(), listed_activities); ++i) {
        const auto& [name, events] = size.activities[i];
        text += fmt::format("  {:>10}  {}\n", format_count(events), printable(name));
    }
    if (size.activities.size() > listed_activities) {
        text += "  and more; --format json lists all\n";
    }
    return text;
}

}  // namespace

Answer inspect(const EventLog& log, Spelling spelling) {
    const LogSize size = size_of(log);
    return {log_text(log, size), log_json(log, size), warnings_among(log.notes, spelling)};
}

}  // namespace blindfit
