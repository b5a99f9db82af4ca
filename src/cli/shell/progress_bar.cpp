#include "cli/shell/progress_bar.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "cli/shell/signals.hpp"
#include "core/wording.hpp"

namespace blindfit::cli {
namespace {

constexpr std::chrono::milliseconds redraw_interval(100);
constexpr std::size_t bar_cells = 30;
constexpr const char* wipe_line = "\r\x1b[K";

std::size_t terminal_columns() {
    winsize size{};
    return ::ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : 80;
}

}  // namespace

ProgressBar::ProgressBar(const Console& console, std::string label)
    : shown_(console.shows_progress()), label_(std::move(label)) {}

ProgressBar::~ProgressBar() {
    if (shown_) {
        std::fputs(wipe_line, stderr);
    }
}

void ProgressBar::operator()(double share) {
    throw_if_stopped(stop_flag());
    if (!shown_ || Clock::now() < next_drawing_) {
        return;
    }
    const Clock::time_point now = Clock::now();
    next_drawing_ = now + redraw_interval;
    share = std::clamp(share, 0.0, 1.0);
    const std::string done(static_cast<std::size_t>(share * bar_cells), '#');
    std::string line = fmt::format("{} [{:.<{}}] {:3.0f}%", label_, done, bar_cells, std::floor(share * 100));
    const double elapsed = std::chrono::duration<double>(now - start_).count();
    if (share > 0 && elapsed > 0.25) {
        line += fmt::format("  {} left", format_seconds(std::max(1.0, std::round(elapsed * (1 - share) / share))));
    }
    // A line that wrapped could not be wiped.
    std::fputs((wipe_line + line.substr(0, terminal_columns() - 1)).c_str(), stderr);
}

}  // namespace blindfit::cli
