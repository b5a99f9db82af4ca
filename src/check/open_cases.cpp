#include "check/open_cases.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "core/option.hpp"
#include "core/text.hpp"
#include "options/settings.hpp"

namespace blindfit {

OpenCases::OpenCases(const EventLog& log, const CheckOptions& options) : given_(&log) {
    for (const Trace& trace : log.variants) {
        finished_.push_back(options.end_activities.empty()
                                ? !options.ongoing && options.method != Method::track
                                : !trace.empty() && std::ranges::count(options.end_activities,
                                                                       log.activities[index_of(trace.back())]) > 0);
    }
    if (!options.idle_days) {
        return;
    }
    if (*options.idle_days < 1 || *options.idle_days > max_idle_days) {
        throw Error(ErrorCode::invalid_usage, compose("{} is {}; give a number from 1 to {}", option::idle_days,
                                                      *options.idle_days, max_idle_days));
    }
    if (log.end == no_time) {
        throw Error(ErrorCode::invalid_log,
                    compose("{}: {} needs times, and none were found; say where they are with {}", printable(log.name),
                            option::idle_days, option::timestamp_column));
    }
    if (options.method == Method::track) {  // An idle case is stalled, which is worked out from its result.
        return;
    }
    const auto split = std::make_shared<EventLog>(log);
    split->variants.clear();
    const std::vector<bool> ends = std::exchange(finished_, {});
    std::map<std::pair<std::uint32_t, bool>, std::uint32_t> numbers;
    for (Case& each : split->cases) {
        const bool is_closed = ends[each.variant] || each.idle_days(log.end) >= options.idle_days;
        const auto [entry, is_new] = numbers.try_emplace({each.variant, is_closed}, numbers.size());
        if (is_new) {
            split->variants.push_back(log.variants[each.variant]);
            finished_.push_back(is_closed);
        }
        each.variant = entry->second;
    }
    split_ = split;
}

}  // namespace blindfit
