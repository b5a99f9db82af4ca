#include "core/files.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/stat.h>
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

constexpr std::size_t read_bytes = 1 << 16;

Descriptor open_to_read(const std::string& path) {
    Descriptor file(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC));
    if (file.number() < 0) {
        fail(path, "read");
    }
    return file;
}

/// Appends until the file ends, which gives true, or `content` has more than `enough` bytes.
bool read_on(const Descriptor& file, const std::string& path, std::string& content, std::size_t enough) {
    std::array<char, read_bytes> buffer{};
    while (const ssize_t count = ::read(file.number(), buffer.data(), buffer.size())) {
        if (count < 0 && errno != EINTR) {
            fail(path, "read");
        }
        content.append(buffer.data(), static_cast<std::size_t>(std::max<ssize_t>(count, 0)));
        if (content.size() > enough) {
            return false;
        }
    }
    return true;
}

}  // namespace

bool means_full_disk(int cause) {
    return cause == ENOSPC || cause == EDQUOT;
}

std::string read_file(const std::string& path, std::size_t max_bytes) {
    std::string content;
    if (!read_on(open_to_read(path), path, content, max_bytes)) {
        throw Error(ErrorCode::limit_exceeded,
                    fmt::format("{}: larger than the limit of {} bytes for this kind of file; check that it is "
                                "the file you meant",
                                printable(path), max_bytes));
    }
    return content;
}

std::string read_file_if(const std::string& path, bool (*is_wanted)(std::string_view start)) {
    const Descriptor file = open_to_read(path);
    std::string content;
    if (!read_on(file, path, content, read_bytes) && is_wanted(content)) {
        // A string that grows as it is filled takes up to twice the memory.
        if (struct stat status{}; ::fstat(file.number(), &status) == 0) {
            content.reserve(static_cast<std::size_t>(status.st_size));
        }
        read_on(file, path, content, SIZE_MAX);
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
