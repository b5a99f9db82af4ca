#include "core/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <filesystem>
#include <random>
#include <system_error>

#include "blindfit/error.hpp"
#include "core/descriptor.hpp"
#include "core/text.hpp"

namespace blindfit {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& path, std::string_view action, int cause = errno) {
    throw Error(ErrorCode::io,
                fmt::format("{}: cannot {}: {}; {}", printable(path), action, std::generic_category().message(cause),
                            means_full_disk(cause) ? "free some space, or choose another disk"
                                                   : "check the path and its permissions"));
}

void write_all(const Descriptor& file, const std::string& path, const TextProducer& produce) {
    if (file.number() < 0) {
        fail(path, "write");
    }
    produce([&](std::string_view piece) {
        while (!piece.empty()) {
            const ssize_t count = ::write(file.number(), piece.data(), piece.size());
            if (count < 0 && errno != EINTR) {
                fail(path, "write");
            }
            piece.remove_prefix(static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
        }
    });
}

bool is_stream(const std::string& path) {
    std::error_code ignored;
    return fs::is_other(path, ignored);
}

/// The file that a write replaces: a symbolic link stays, and its target changes.
fs::path resolve(const std::string& path) {
    std::error_code error;
    const fs::path target = fs::weakly_canonical(fs::absolute(path, error), error);
    return error ? fs::path(path) : target;
}

}  // namespace

bool means_full_disk(int cause) {
    return cause == ENOSPC || cause == EDQUOT;
}

std::string read_file(const std::string& path, std::size_t max_bytes) {
    const Descriptor file(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (file.number() < 0) {
        fail(path, "read");
    }
    std::string content;
    std::array<char, 1 << 16> buffer{};
    while (const ssize_t count = ::read(file.number(), buffer.data(), buffer.size())) {
        if (count < 0 && errno != EINTR) {
            fail(path, "read");
        }
        content.append(buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
        if (content.size() > max_bytes) {
            throw Error(ErrorCode::limit_exceeded,
                        fmt::format("{}: larger than the limit of {} bytes for this kind of file; check that it is "
                                    "the file you meant",
                                    printable(path), max_bytes));
        }
    }
    return content;
}

void write_file(const std::string& path, std::string_view content, const WriteOptions& options) {
    write_file(
        path, [&](const TextSink& sink) { sink(content); }, options);
}

void write_file(const std::string& path, const TextProducer& produce, const WriteOptions& options) {
    if (is_stream(path)) {
        write_all(Descriptor(::open(path.c_str(), O_WRONLY | O_CLOEXEC)), path, produce);
        return;
    }
    const fs::path target = resolve(path);
    const fs::path draft = target.parent_path() / fmt::format(".blindfit-{}-{:x}", ::getpid(), std::random_device()());
    std::error_code absent;
    const fs::file_status old = fs::status(target, absent);
    const auto mode = options.secret ? 0600U : absent ? 0666U : static_cast<unsigned>(old.permissions());
    const Descriptor file(::open(draft.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode));
    try {
        write_all(file, path, produce);
    } catch (...) {
        ::unlink(draft.c_str());
        throw;
    }
    // link() refuses an existing name, with no gap between the test and the write.
    const bool written =
        ::fsync(file.number()) == 0 && (options.overwrite ? ::rename : ::link)(draft.c_str(), target.c_str()) == 0;
    const int cause = errno;
    ::unlink(draft.c_str());
    if (!written && cause == EEXIST) {
        throw Error(ErrorCode::io,
                    fmt::format("{}: exists and is never overwritten; choose another name", printable(path)));
    }
    if (!written) {
        fail(path, "write", cause);
    }
}

void require_writable(const std::string& path) {
    std::error_code ignored;
    if (path.empty() || fs::is_directory(path, ignored)) {
        fail(path, "write", path.empty() ? ENOENT : EISDIR);
    }
    if (!is_stream(path) && ::access((resolve(path).parent_path() / ".").c_str(), W_OK) != 0) {
        fail(path, "write");
    }
}

}  // namespace blindfit
