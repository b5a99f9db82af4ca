#pragma once

#include <chrono>
#include <string>

#include "cli/shell/console.hpp"

namespace blindfit::cli {

/// A bar with the time left, on standard error if that is a terminal. It is wiped when the work ends.
class ProgressBar {
public:
    ProgressBar(const Console& console, std::string label);
    ProgressBar(const ProgressBar&) = delete;
    ProgressBar& operator=(const ProgressBar&) = delete;
    ~ProgressBar();

    /// Takes the share done, from one thread at a time. Throws Error (cancelled) after Ctrl-C, shown or not, so
    /// `std::ref(bar)` serves as an engine's Progress.
    void operator()(double share);

private:
    using Clock = std::chrono::steady_clock;

    bool shown_;
    std::string label_;
    Clock::time_point start_ = Clock::now();
    Clock::time_point next_drawing_ = start_;
};

}  // namespace blindfit::cli
