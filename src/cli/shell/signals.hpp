#pragma once

#include <array>
#include <csignal>

#include "core/stop.hpp"

namespace blindfit::cli {

/// Set by the first SIGINT or SIGTERM. A second one ends the process at once.
[[nodiscard]] StopFlag stop_flag();

/// 128 plus the number of the signal that set the flag: 130 for Ctrl-C.
[[nodiscard]] int stopped_exit_status();

/// Gives a signal a handler for as long as it lives.
class ScopedHandler {
public:
    ScopedHandler(int number, void (*handler)(int), int flags = 0);
    ScopedHandler(const ScopedHandler&) = delete;
    ScopedHandler& operator=(const ScopedHandler&) = delete;
    ~ScopedHandler() { ::sigaction(number_, &earlier_, nullptr); }

private:
    int number_;
    struct sigaction earlier_ {};
};

/// Has SIGINT and SIGTERM set the flag. It ignores SIGPIPE and SIGXFSZ, so that a write that fails is an ordinary
/// error.
[[nodiscard]] std::array<ScopedHandler, 4> handle_signals();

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

    /// Whether one has come since the last call.
    [[nodiscard]] bool take() const;

private:
    bool had_terminal_;
    ScopedHandler handler_;
};

template <typename Work>
auto exiting_on_signal(const Work& work) {
    const ExitOnSignal exit_on_signal;
    return work();
}

}  // namespace blindfit::cli
