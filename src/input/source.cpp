#include "input/source.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <unistd.h>

#include <optional>
#include <system_error>
#include <utility>

#include "core/sha256.hpp"
#include "input/read_ahead.hpp"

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

/// Reading, hashing and unpacking run on a second thread, ahead of the parser.
class FileInput final : public Input {
public:
    FileInput(const std::string& path, const Origin& origin)
        : input_(std::make_unique<FileSource>(path, origin, &abandoned_), origin), ahead_(input_, abandoned_) {}

    std::string_view next() override { return ahead_.next(); }
    [[nodiscard]] const Origin& origin() const override { return input_.origin(); }
    [[nodiscard]] bool uses_threads() const override { return true; }
    std::string sha256() override { return input_.sha256(); }

private:
    std::atomic<bool> abandoned_ = false;
    UnpackedInput input_;
    ReadAhead ahead_;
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
