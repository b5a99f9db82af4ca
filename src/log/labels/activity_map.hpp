#pragma once

#include <map>
#include <string>
#include <string_view>

namespace blindfit {

/// In place of a model's name, it says that the activity's events are dropped.
inline constexpr std::string_view ignore_mark = "(ignore)";

/// In any letter case.
[[nodiscard]] bool is_ignore_mark(std::string_view name);

/// Whether the first row is a map's header, and no more.
[[nodiscard]] bool has_map_header(std::string_view text);

/// Reads a two-column file of the log's activity names and the model's.
[[nodiscard]] std::map<std::string, std::string> read_activity_map(const std::string& path);

/// As read_activity_map, for content in memory.
[[nodiscard]] std::map<std::string, std::string> parse_activity_map(std::string_view content, const std::string& name);

}  // namespace blindfit
