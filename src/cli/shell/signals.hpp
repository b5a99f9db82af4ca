#pragma once

#include <array>
#include <csignal>

#include "core/stop.hpp"

namespace blindfit::cli {

/// Set by the first SIGINT or SIGTERM. A second one ends the process at once.
[[nodiscard]] StopFlag stop_flag();

/// 128 plus the number of the signal that set the flag: 130 for Ctrl-C.
[[nodiscard]] int stopped_exit_status();

/// Handles the signals while it lives, and ignores SIGPIPE, so that a closed pipe or socket is an ordinary error.
class SignalHandlers {
public:
    SignalHandlers();
    SignalHandlers(const SignalHandlers&) = delete;
    SignalHandlers& operator=(const SignalHandlers&) = delete;
    ~SignalHandlers();

private:
    std::array<struct sigaction, 3> earlier_{};
};

/// While this lives, the first signal ends the process. It suits work that leaves nothing behind and may block where
/// no flag is polled, such as reading a pipe.
class ExitOnSignal {
public:
    ExitOnSignal();
    ExitOnSignal(const ExitOnSignal&) = delete;
    ExitOnSignal& operator=(const ExitOnSignal&) = delete;
    ~ExitOnSignal();
};

template <typename Work>
auto exiting_on_signal(const Work& work) {
    const ExitOnSignal exit_on_signal;
    return work();
}

}  // namespace blindfit::cli
