#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "core/option.hpp"
#include "core/stop.hpp"

namespace blindfit {

/// An activity map counts as a log.
enum class FileKind : std::uint8_t { log, model };

inline constexpr std::uint64_t max_log_bytes = std::uint64_t{64} << 30;
inline constexpr std::size_t max_model_bytes = std::size_t{32} << 20;

/// The file that is being read. Its kind sets the limit on its size, and the code and the advice of its errors.
struct Origin {
    std::string name;
    FileKind kind = FileKind::log;
    StopFlag stop = nullptr;

    [[nodiscard]] bool is_model() const { return kind == FileKind::model; }

    /// Throws "NAME:LINE: problem", or "NAME: problem" where the line is 0. The code is invalid_log or invalid_model
    /// unless one is given.
    [[noreturn]] void refuse(std::size_t line, const Message& problem, std::optional<ErrorCode> code = {}) const;

    /// Throws Error (limit_exceeded) if `size` is above the limit for the kind, or above the one given.
    void require_size(std::uint64_t size, std::optional<std::uint64_t> max_bytes = {}) const;

    /// As require_size for what was unpacked, which must also stay within a multiple of the packed size.
    void require_expansion(std::uint64_t packed, std::uint64_t unpacked, std::string_view method,
                           std::string_view way_out) const;
};

}  // namespace blindfit
