#pragma once

#include <utility>

#include "log/event_log.hpp"

namespace blindfit {

struct LogSize {
    std::size_t events = 0;
    std::size_t shortest = 0;
    std::size_t longest = 0;
    std::vector<std::pair<std::string, std::size_t>> activities;  ///< With their events, most frequent first.
};

[[nodiscard]] LogSize size_of(const EventLog& log);

}  // namespace blindfit
