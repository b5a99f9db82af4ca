#include "log/event_log.hpp"

#include <algorithm>

#include "log/labels/activity_map.hpp"

namespace blindfit {

std::optional<std::string> EventLog::activity_called(const std::string& called) const {
    if (std::ranges::count(activities, called) > 0) {
        return called;
    }
    const auto renamed = std::ranges::find_if(log_names, [&](const auto& entry) {
        return entry.first != ignore_mark && std::ranges::count(entry.second, called) > 0;
    });
    return renamed == log_names.end() ? std::nullopt : std::optional(renamed->first);
}

LogSize size_of(const EventLog& log) {
    LogSize size{std::vector<std::size_t>(log.variants.size())};
    std::vector<std::size_t>& cases = size.cases;
    for (const Case& each : log.cases) {
        ++cases[each.variant];
    }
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

Instant Case::last_time() const {
    Instant latest = no_time;
    for (const Instant& time : times) {
        latest = later_of(latest, time);
    }
    return latest;
}

std::optional<std::size_t> Case::idle_days(const Instant& until) const {
    constexpr std::int64_t day = 86400;
    return end == no_time || until == no_time
               ? std::nullopt
               : std::optional<std::size_t>(std::max<std::int64_t>(until.seconds - end.seconds, 0) / day);
}

}  // namespace blindfit
