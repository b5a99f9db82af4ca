#include "log/log_size.hpp"

#include <algorithm>

namespace blindfit {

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

}  // namespace blindfit
