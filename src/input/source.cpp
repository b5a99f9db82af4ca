#include "input/source.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <array>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <optional>
#include <system_error>
#include <thread>
#include <utility>

#include "core/sha256.hpp"
#include "input/gzip.hpp"

namespace blindfit {
namespace {

class HashedSource final : public Source {
public:
    HashedSource(std::unique_ptr<Source> source, const Origin& origin) : source_(std::move(source)), origin_(origin) {}

    std::string_view next() override {
        const std::string_view piece = ended_ ? std::string_view() : source_->next();
        ended_ = piece.empty();
        size_ += piece.size();
        origin_.require_size(size_);
        hash_.add(piece);
        return piece;
    }

    std::string finish() { return hash_.finish(); }

private:
    std::unique_ptr<Source> source_;
    const Origin& origin_;
    Sha256 hash_;
    std::uint64_t size_ = 0;
    bool ended_ = false;
};

class UnpackedInput final : public Input {
public:
    UnpackedInput(std::unique_ptr<Source> stored, Origin origin)
        : origin_(std::move(origin)), stored_(std::move(stored), origin_) {}

    std::string_view next() override {
        throw_if_stopped(origin_.stop);
        if (!peeked_) {
            peeked_.emplace(stored_);
            gzip_ = is_gzip(peeked_->start()) ? gunzip(*peeked_, origin_) : nullptr;
        }
        return gzip_ ? gzip_->next() : peeked_->next();
    }

    [[nodiscard]] const Origin& origin() const override { return origin_; }
    std::string sha256() override { return stored_.finish(); }

private:
    Origin origin_;
    HashedSource stored_;
    std::optional<PeekedSource> peeked_;
    std::unique_ptr<Source> gzip_;
};

class FileSource final : public Source {
public:
    FileSource(const std::string& path, Origin origin, StopFlag abandoned)
        : origin_(std::move(origin)),
          abandoned_(abandoned),
          descriptor_(path == "-" ? ::dup(STDIN_FILENO) : ::open(path.c_str(), O_RDONLY | O_CLOEXEC)) {
        if (descriptor_ < 0) {
            fail();
        }
    }
    ~FileSource() override { ::close(descriptor_); }

    /// Waits in short spells, so that a silent pipe cannot outlast a request to stop.
    std::string_view next() override {
        while (true) {
            throw_if_stopped(origin_.stop);
            throw_if_stopped(abandoned_);
            pollfd waiting{.fd = descriptor_, .events = POLLIN};
            if (::poll(&waiting, 1, 50) == 0) {
                continue;
            }
            const ssize_t count = ::read(descriptor_, buffer_.data(), buffer_.size());
            if (count >= 0) {
                return {buffer_.data(), static_cast<std::size_t>(count)};
            }
            if (errno != EINTR && errno != EAGAIN) {
                fail();
            }
        }
    }

private:
    [[noreturn]] void fail() const {
        const std::string cause = std::generic_category().message(errno);
        origin_.refuse(0, fmt::format("cannot read: {}; check the path and its permissions", cause), ErrorCode::io);
    }

    Origin origin_;
    StopFlag abandoned_;
    std::string buffer_ = std::string(piece_bytes, '\0');
    int descriptor_;
};

/// Reading, hashing and unpacking run on a second thread, a few pieces ahead of the parser.
class FileInput final : public Input {
public:
    FileInput(const std::string& path, const Origin& origin)
        : input_(std::make_unique<FileSource>(path, origin, &abandoned_), origin), reader_([this] { read_ahead(); }) {}

    ~FileInput() override {
        publish([&] { abandoned_ = true; });
        reader_.join();
    }

    std::string_view next() override {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return taken_ < filled_ || ended_; });
        if (taken_ < filled_) {
            changed_.notify_all();
            return ring_[taken_++ % ring_.size()];
        }
        if (failure_) {
            std::rethrow_exception(failure_);
        }
        return {};
    }

    [[nodiscard]] const Origin& origin() const override { return input_.origin(); }
    std::string sha256() override { return input_.sha256(); }

private:
    template <typename Change>
    void publish(const Change& change) {
        const std::lock_guard lock(mutex_);
        change();
        changed_.notify_all();
    }

    /// The piece last taken is still in use, so one place of the ring is never free.
    bool wait_for_room() {
        std::unique_lock lock(mutex_);
        changed_.wait(lock, [&] { return filled_ - taken_ + 1 < ring_.size() || abandoned_; });
        return !abandoned_;
    }

    void read_ahead() {
        try {
            for (auto piece = input_.next(); !piece.empty() && wait_for_room(); piece = input_.next()) {
                ring_[filled_ % ring_.size()] = piece;
                publish([&] { ++filled_; });
            }
        } catch (...) {
            failure_ = std::current_exception();
        }
        publish([&] { ended_ = true; });
    }

    std::atomic<bool> abandoned_ = false;
    UnpackedInput input_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::array<std::string, 6> ring_;
    std::size_t filled_ = 0;
    std::size_t taken_ = 0;
    bool ended_ = false;
    std::exception_ptr failure_;
    std::thread reader_;  // Last, as it starts at once and uses all the above.
};

}  // namespace

std::string_view MemorySource::next() {
    const std::string_view piece = rest_.substr(0, piece_bytes);
    rest_.remove_prefix(piece.size());
    return piece;
}

PeekedSource::PeekedSource(Source& source) : source_(source), start_(source.next()) {
    constexpr std::size_t wanted = 4096;
    if (start_.size() >= wanted) {
        return;
    }
    joined_ = start_;
    for (bool more = !joined_.empty(); more && joined_.size() < wanted;) {
        const std::string_view piece = source_.next();
        joined_ += piece;
        more = !piece.empty();
    }
    start_ = joined_;
}

std::string_view PeekedSource::next() {
    return start_.empty() ? source_.next() : std::exchange(start_, {});
}

std::unique_ptr<Input> open_file(const std::string& path, const Origin& origin) {
    return std::make_unique<FileInput>(path, origin);
}

std::unique_ptr<Input> open_memory(std::string_view content, const Origin& origin) {
    return open_source(std::make_unique<MemorySource>(content), origin);
}

std::unique_ptr<Input> open_source(std::unique_ptr<Source> stored, const Origin& origin) {
    return std::make_unique<UnpackedInput>(std::move(stored), origin);
}

std::string join_pieces(Source& source, const Origin& origin, std::uint64_t max_bytes) {
    std::string content;
    for (auto piece = source.next(); !piece.empty(); piece = source.next()) {
        origin.require_size(content.size() + piece.size(), max_bytes);
        content += piece;
    }
    return content;
}

std::string first_bytes(std::unique_ptr<Input> input) {
    return std::string(PeekedSource(*input).start());
}

}  // namespace blindfit
