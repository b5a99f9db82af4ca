#pragma once

#include <map>
#include <string>
#include <string_view>

namespace blindfit {

/// Reads a two-column file of the log's activity names and the model's.
[[nodiscard]] std::map<std::string, std::string> read_activity_map(const std::string& path);

/// As read_activity_map, for content in memory.
[[nodiscard]] std::map<std::string, std::string> parse_activity_map(std::string_view content, const std::string& name);

}  // namespace blindfit
