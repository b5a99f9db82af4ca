#pragma once

#include <array>
#include <csignal>

#include "core/stop.hpp"

namespace blindfit::cli {

/// Set by the first SIGINT or SIGTERM. A second one ends the process at once.
[[nodiscard]] StopFlag stop_flag();

/// 128 plus the number of the signal that set the flag: 130 for Ctrl-C.
[[nodiscard]] int stopped_exit_status();

/// Handles the signals while it lives, and ignores SIGPIPE and SIGXFSZ, so that a write that fails is an ordinary
/// error.
class SignalHandlers {
public:
    SignalHandlers();
    SignalHandlers(const SignalHandlers&) = delete;
    SignalHandlers& operator=(const SignalHandlers&) = delete;
    ~SignalHandlers();

private:
    std::array<struct sigaction, 4> earlier_{};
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

/// While this lives, SIGHUP asks for a reload, unless it means that the terminal has gone: then it asks to stop.
class ReloadRequests {
public:
    ReloadRequests();
    ReloadRequests(const ReloadRequests&) = delete;
    ReloadRequests& operator=(const ReloadRequests&) = delete;
    ~ReloadRequests();

    /// Whether one has come since the last call.
    [[nodiscard]] bool take() const;

private:
    struct sigaction earlier_ {};
    bool had_terminal_;
};

template <typename Work>
auto exiting_on_signal(const Work& work) {
    const ExitOnSignal exit_on_signal;
    return work();
}

}  // namespace blindfit::cli
