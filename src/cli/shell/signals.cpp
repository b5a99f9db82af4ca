#include "cli/shell/signals.hpp"

#include <unistd.h>

#include <string_view>

namespace blindfit::cli {
namespace {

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

void on_hang_up(int /*number*/) {
    hung_up = true;
}

}  // namespace

StopFlag stop_flag() {
    return &stop_requested;
}

int stopped_exit_status() {
    return 128 + stopping_signal;
}

ScopedHandler::ScopedHandler(int number, void (*handler)(int), int flags) : number_(number) {
    struct sigaction action {};
    action.sa_handler = handler;
    action.sa_flags = flags;
    ::sigaction(number, &action, &earlier_);
}

std::array<ScopedHandler, 4> handle_signals() {
    stop_requested = false;
    return {{{SIGINT, on_signal}, {SIGTERM, on_signal}, {SIGPIPE, SIG_IGN}, {SIGXFSZ, SIG_IGN}}};
}

ReloadRequests::ReloadRequests()
    : had_terminal_(::isatty(STDERR_FILENO) == 1), handler_(SIGHUP, on_hang_up, SA_RESTART) {}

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
