#include "cli/shell/console.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <atomic>
#include <cstdio>
#include <cstdlib>
#include <system_error>

#include "cli/shell/signals.hpp"
#include "core/files.hpp"
#include "core/text.hpp"

namespace blindfit::cli {
namespace {

std::atomic<bool> output_is_lost = false;

std::string_view environment(const char* name) {
    const char* const value = std::getenv(name);
    return value == nullptr ? "" : value;
}

bool is_terminal(int descriptor) {
    return ::isatty(descriptor) == 1 && environment("TERM") != "dumb";
}

bool takes_colour(int descriptor) {
    return is_terminal(descriptor) && environment("NO_COLOR").empty();
}

/// A failure here has nowhere to be reported.
void to_stderr(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stderr);
}

void labelled(std::string_view label, std::string_view colour, std::string_view text) {
    to_stderr(takes_colour(STDERR_FILENO) ? fmt::format("\x1b[{}m{}:\x1b[0m {}\n", colour, label, printable(text))
                                          : fmt::format("{}: {}\n", label, printable(text)));
}

}  // namespace

void Console::print(std::string_view content) const {
    while (!content.empty()) {
        throw_if_stopped(stop_flag());
        const ssize_t count = ::write(STDOUT_FILENO, content.data(), content.size());
        if (count >= 0) {
            content.remove_prefix(static_cast<std::size_t>(count));
        } else if (errno == EPIPE) {
            output_is_lost = true;
            return;  // A reader such as `head` may have all that it wants.
        } else if (errno != EINTR) {
            throw Error(ErrorCode::io, "cannot write to standard output: " + std::generic_category().message(errno));
        }
    }
}

void Console::save(const std::string& path, std::string_view content) const {
    save(path, [&](const TextSink& sink) { sink(content); });
}

void Console::save(const std::string& path, const TextProducer& produce) const {
    if (path == "-") {
        produce([&](std::string_view piece) { print(piece); });
        return;
    }
    throw_if_stopped(stop_flag());
    write_file(path, produce);
}

void Console::status(std::string_view lines) const {
    if (!quiet_) {
        to_stderr(fmt::format("{}{}", lines, lines.ends_with('\n') ? "" : "\n"));
    }
}

void Console::note(std::string_view text) const {
    if (!quiet_) {
        labelled("note", "36", text);
    }
}

void Console::warn(std::string_view text) const {
    labelled("warning", "1;33", text);
}

void Console::error(std::string_view text) const {
    labelled("error", "1;31", text);
}

void Console::tell(const Notes& notes) const {
    for (const Note& each : notes) {
        if (each.level == Note::Level::warning) {
            warn(each.text);
        } else {
            note(each.text);
        }
    }
}

bool Console::has_lost_output() {
    return output_is_lost;
}

bool Console::prints_to_terminal() const {
    return ::isatty(STDOUT_FILENO) == 1;
}

bool Console::prints_in_colour() const {
    return takes_colour(STDOUT_FILENO);
}

bool Console::shows_progress() const {
    return !quiet_ && is_terminal(STDERR_FILENO);
}

}  // namespace blindfit::cli
