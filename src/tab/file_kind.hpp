#pragma once

#include <optional>
#include <string>
#include <string_view>

namespace blindfit::tab {

/// What a file is, by its first bytes: "invitation", "log", "map", "model", "report" or "result". Absent where they
/// leave a doubt, and the reader that the user chose must judge.
[[nodiscard]] std::optional<std::string> kind_of_file(std::string_view start);

}  // namespace blindfit::tab
