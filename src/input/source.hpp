#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>

#include "input/origin.hpp"

namespace blindfit {

/// Bytes that arrive in pieces.
class Source {
public:
    Source() = default;
    Source(const Source&) = delete;
    Source& operator=(const Source&) = delete;
    virtual ~Source() = default;

    /// The next piece, valid until the next call. Empty at the end, and only there.
    [[nodiscard]] virtual std::string_view next() = 0;
};

inline constexpr std::size_t piece_bytes = 1 << 19;

/// `content` must outlive this object.
class MemorySource final : public Source {
public:
    explicit MemorySource(std::string_view content) : rest_(content) {}
    [[nodiscard]] std::string_view next() override;

private:
    std::string_view rest_;
};

/// Lets the start of a source be examined before it is read.
class PeekedSource final : public Source {
public:
    explicit PeekedSource(Source& source);

    /// At least the first 4,096 bytes, if there are as many. Valid until next() is called.
    [[nodiscard]] std::string_view start() const { return start_; }

    /// Drops bytes from start().
    void skip(std::size_t count) { start_.remove_prefix(count); }

    [[nodiscard]] std::string_view next() override;

private:
    Source& source_;
    std::string joined_;
    std::string_view start_;
};

/// The content of a stored file: unpacked if it is gzip, and hashed as stored. The limit on its size holds both before
/// and after unpacking. next() throws Error (io, invalid_log or invalid_model, limit_exceeded, cancelled).
class Input : public Source {
public:
    [[nodiscard]] virtual const Origin& origin() const = 0;

    /// Whether its reader, too, may start threads.
    [[nodiscard]] virtual bool uses_threads() const { return false; }

    /// To be called once, after the last piece.
    [[nodiscard]] virtual std::string sha256() = 0;
};

/// Reads a file, or standard input for "-", ahead of the caller on a thread of its own.
[[nodiscard]] std::unique_ptr<Input> open_file(const std::string& path, const Origin& origin);

/// Starts no thread. `content` must outlive the result.
[[nodiscard]] std::unique_ptr<Input> open_memory(std::string_view content, const Origin& origin);

/// As open_memory, for bytes from any source.
[[nodiscard]] std::unique_ptr<Input> open_source(std::unique_ptr<Source> stored, const Origin& origin);

/// All that is left of a source. Throws Error (limit_exceeded) beyond `max_bytes`.
[[nodiscard]] std::string join_pieces(Source& source, const Origin& origin, std::uint64_t max_bytes);

/// Uses up an input for its first bytes, unpacked: at least 4,096, if there are as many.
[[nodiscard]] std::string first_bytes(std::unique_ptr<Input> input);

[[nodiscard]] inline bool is_gzip(std::string_view start) {
    return start.starts_with("\x1f\x8b");
}

/// Unpacks every member of a gzip stream. The result refuses data that is cut short, is damaged or expands beyond the
/// limits. Both arguments must outlive it.
[[nodiscard]] std::unique_ptr<Source> gunzip(Source& packed, const Origin& origin);

}  // namespace blindfit
