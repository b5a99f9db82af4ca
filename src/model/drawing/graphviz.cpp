#include "model/drawing/draw.hpp"

#include <fmt/format.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <csignal>
#include <system_error>
#include <thread>

#include "blindfit/error.hpp"
#include "core/descriptor.hpp"
#include "core/text.hpp"

namespace blindfit::model {
namespace {

[[noreturn]] void fail_to_run(int cause) {
    throw Error(ErrorCode::io, fmt::format("cannot draw the net: cannot run Graphviz's program 'dot': {}; install "
                                           "Graphviz (apt install graphviz) and have it on the PATH",
                                           std::generic_category().message(cause)));
}

/// A nameless file in memory. Unlike a pipe it cannot fill up or break, and the net never reaches a disk.
Descriptor memory_file(std::string_view content = "") {
    Descriptor file(::memfd_create("blindfit-dot", MFD_CLOEXEC));
    if (file.number() < 0 || ::pwrite(file.number(), content.data(), content.size(), 0) != std::ssize(content)) {
        fail_to_run(errno);
    }
    return file;
}

std::string content_of(const Descriptor& file) {
    std::string text(std::max<off_t>(::lseek(file.number(), 0, SEEK_END), 0), '\0');
    text.resize(std::max<ssize_t>(::pread(file.number(), text.data(), text.size(), 0), 0));
    return text;
}

pid_t start_dot(const Descriptor& input, const Descriptor& output, const Descriptor& errors) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input.number(), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output.number(), STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, errors.number(), STDERR_FILENO);
    std::string program = "dot";
    std::string format = "-Tsvg";
    const std::array<char*, 3> arguments{program.data(), format.data(), nullptr};
    pid_t process = 0;
    const int cause = ::posix_spawnp(&process, program.c_str(), &actions, nullptr, arguments.data(), environ);
    posix_spawn_file_actions_destroy(&actions);
    if (cause != 0) {
        fail_to_run(cause);
    }
    return process;
}

}  // namespace

std::string run_dot(std::string_view graph, std::chrono::milliseconds time_limit) {
    const Descriptor input = memory_file(graph);
    const Descriptor output = memory_file();
    const Descriptor errors = memory_file();
    const auto deadline = std::chrono::steady_clock::now() + time_limit;
    const pid_t process = start_dot(input, output, errors);
    int status = 0;
    while (::waitpid(process, &status, WNOHANG) == 0) {
        if (std::chrono::steady_clock::now() >= deadline) {
            ::kill(process, SIGKILL);
            ::waitpid(process, &status, 0);
            throw Error(ErrorCode::limit_exceeded,
                        fmt::format("cannot draw the net: Graphviz did not finish within {:g} s; draw a smaller net",
                                    std::chrono::duration<double>(time_limit).count()));
        }
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
    }
    if (WIFSIGNALED(status) && WTERMSIG(status) == SIGINT) {
        throw Error(ErrorCode::cancelled, "stopped while drawing the net");
    }
    std::string svg = content_of(output);
    const std::size_t start = svg.find("<svg");
    if (status != 0 || start == std::string::npos || svg.find("</svg>") == std::string::npos) {
        throw Error(ErrorCode::io, fmt::format("cannot draw the net: Graphviz failed, saying {}; check that 'dot "
                                               "-Tsvg' works",
                                               quote(normalise_label(content_of(errors)))));
    }
    return svg.substr(start);
}

}  // namespace blindfit::model
