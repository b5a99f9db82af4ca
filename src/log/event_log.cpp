#include "log/event_log.hpp"

#include <algorithm>

namespace blindfit {

std::optional<std::string> EventLog::activity_called(const std::string& called) const {
    if (std::ranges::count(activities, called) > 0) {
        return called;
    }
    const auto renamed = std::ranges::find_if(
        log_names, [&](const auto& entry) { return std::ranges::count(entry.second, called) > 0; });
    return renamed == log_names.end() ? std::nullopt : std::optional(renamed->first);
}

}  // namespace blindfit
