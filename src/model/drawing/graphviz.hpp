#pragma once

#include <chrono>
#include <string>
#include <string_view>

namespace blindfit::model {

/// Runs `dot -Tsvg` on a graph, with no shell and no file on disk. Throws Error (io, limit_exceeded, cancelled).
[[nodiscard]] std::string run_dot(std::string_view graph, std::chrono::milliseconds time_limit);

}  // namespace blindfit::model
