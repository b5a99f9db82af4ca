#pragma once

#include <cstddef>
#include <cstdint>

/// What a log may hold. docs/logs.md states the same figures. max_trace_events is in event_log.hpp, and the
/// limits on any file, on gzip and on XML are in src/input.
namespace blindfit::log_limits {

inline constexpr std::uint64_t mebibyte = 1 << 20;

inline constexpr std::uint64_t text_bytes = 4096 * mebibyte;  ///< What is held whole: CSV, traces, a ZIP.
inline constexpr std::uint64_t activity_map_bytes = 16 * mebibyte;
inline constexpr std::size_t field_bytes = 16 * mebibyte;  ///< A CSV field, or a cell.
inline constexpr std::size_t name_bytes = 65536;           ///< An activity, a case id or a kept attribute.
inline constexpr std::size_t sheets = 1000;
inline constexpr std::size_t columns = 20'000;
inline constexpr std::size_t activities = 1'000'000;
inline constexpr std::size_t cases = 20'000'000;
inline constexpr std::size_t events = 200'000'000;

}  // namespace blindfit::log_limits
