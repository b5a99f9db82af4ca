#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"

namespace blindfit {

/// Throws "FILE:LINE: problem", or "FILE: problem" where the line is 0.
[[noreturn]] void refuse_log(std::string_view file, std::size_t line, const Message& problem,
                             ErrorCode code = ErrorCode::invalid_log);

/// How many headers or keys a message lists, so that the user can pick one.
inline constexpr std::size_t choices_listed = 30;

/// " (did you mean 'x'?)", or nothing.
[[nodiscard]] std::string suggestion(std::string_view name, std::span<const std::string> candidates);

/// "a.csv, b.csv", or the first few "and 12 more".
[[nodiscard]] std::string list_files(std::span<const std::string> names);

}  // namespace blindfit
