#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "inspection/inspection.hpp"
#include "log/event_log.hpp"
#include "saved_result/result_members.hpp"

namespace blindfit {
namespace {

constexpr std::size_t listed_activities = 100;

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
        text += "  and more; the JSON lists all\n";
    }
    return text;
}

}  // namespace

Answer inspect(const EventLog& log, Spelling spelling) {
    const LogSize size = size_of(log);
    return {log_text(log, size), log_json(log, size), warnings_among(log.notes, spelling)};
}

}  // namespace blindfit
