#include "cli/shell/signals.hpp"

#include <unistd.h>

#include <string_view>

namespace blindfit::cli {
namespace {

constexpr std::array<int, 4> handled_signals{SIGINT, SIGTERM, SIGPIPE, SIGXFSZ};

std::atomic<bool> stop_requested = false;
std::atomic<int> stopping_signal = SIGINT;
std::atomic<int> exiting_scopes = 0;
std::atomic<bool> hung_up = false;

void on_signal(int number) {
    stopping_signal = number;
    if (stop_requested.exchange(true) || exiting_scopes > 0) {
        constexpr std::string_view message = "\nStopped.\n";
        [[maybe_unused]] const ssize_t written = ::write(STDERR_FILENO, message.data(), message.size());
        ::_exit(stopped_exit_status());
    }
}

}  // namespace

StopFlag stop_flag() {
    return &stop_requested;
}

int stopped_exit_status() {
    return 128 + stopping_signal;
}

SignalHandlers::SignalHandlers() {
    stop_requested = false;
    for (std::size_t i = 0; i < handled_signals.size(); ++i) {
        struct sigaction action {};
        action.sa_handler = handled_signals[i] == SIGINT || handled_signals[i] == SIGTERM ? on_signal : SIG_IGN;
        ::sigaction(handled_signals[i], &action, &earlier_[i]);
    }
}

SignalHandlers::~SignalHandlers() {
    for (std::size_t i = 0; i < handled_signals.size(); ++i) {
        ::sigaction(handled_signals[i], &earlier_[i], nullptr);
    }
}

ReloadRequests::ReloadRequests() : had_terminal_(::isatty(STDERR_FILENO) == 1) {
    struct sigaction action {};
    action.sa_handler = [](int /*number*/) { hung_up = true; };
    action.sa_flags = SA_RESTART;
    ::sigaction(SIGHUP, &action, &earlier_);
}

ReloadRequests::~ReloadRequests() {
    ::sigaction(SIGHUP, &earlier_, nullptr);
}

bool ReloadRequests::take() const {
    if (!hung_up.exchange(false)) {
        return false;
    }
    if (had_terminal_ && ::isatty(STDERR_FILENO) != 1) {
        stop_requested = true;
    }
    return !stop_requested;
}

ExitOnSignal::ExitOnSignal() {
    throw_if_stopped(stop_flag());
    ++exiting_scopes;
}

ExitOnSignal::~ExitOnSignal() {
    --exiting_scopes;
}

}  // namespace blindfit::cli
