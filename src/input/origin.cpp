#include "input/origin.hpp"

#include <fmt/format.h>

#include "core/text.hpp"

namespace blindfit {

void Origin::refuse(std::size_t line, const Message& problem, std::optional<ErrorCode> code) const {
    throw Error(code.value_or(is_model() ? ErrorCode::invalid_model : ErrorCode::invalid_log),
                compose("{}{}: {}", printable(name), line == 0 ? "" : fmt::format(":{}", line), problem));
}

void Origin::require_size(std::uint64_t size, std::optional<std::uint64_t> max_bytes) const {
    if (const std::uint64_t limit = max_bytes.value_or(is_model() ? max_model_bytes : max_log_bytes); size > limit) {
        refuse(0,
               fmt::format("holds more than {} MiB, the limit for this kind of file; {}", limit >> 20,
                           is_model() ? "check that it is the file you meant" : "split it into smaller files"),
               ErrorCode::limit_exceeded);
    }
}

void Origin::require_expansion(std::uint64_t packed, std::uint64_t unpacked, std::string_view method,
                               std::string_view way_out) const {
    constexpr std::uint64_t ratio = 500;
    constexpr std::uint64_t free_bytes = 64 << 20;  // Up to here any ratio will do.
    require_size(unpacked);
    if (unpacked > free_bytes && unpacked / ratio > packed) {
        refuse(0,
               fmt::format("the {} data expands beyond the limit of {} times its size; if you trust the file, {}",
                           method, ratio, way_out),
               ErrorCode::limit_exceeded);
    }
}

}  // namespace blindfit
