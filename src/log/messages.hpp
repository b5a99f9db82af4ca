#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <string_view>
#include <utility>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "log/event_log.hpp"

namespace blindfit {

/// Throws "FILE:LINE: problem", or "FILE: problem" where the line is 0.
[[noreturn]] void refuse_log(std::string_view file, std::size_t line, const Message& problem,
                             ErrorCode code = ErrorCode::invalid_log);

[[nodiscard]] inline Note remark(Message text) {
    return {Note::Level::note, std::move(text)};
}

/// How many headers or keys a message lists, so that the user can pick one.
inline constexpr std::size_t choices_listed = 30;

/// " (did you mean 'x'?)", or nothing.
[[nodiscard]] std::string suggestion(std::string_view name, std::span<const std::string> candidates);

/// "a.csv, b.csv", or the first few "and 12 more".
[[nodiscard]] std::string list_files(std::span<const std::string> names);

/// The cases that share some trait: how many, and the first as an example.
struct CaseTally {
    std::size_t count = 0;
    std::string first;
    const Case* last = nullptr;

    /// A case that is added several times running counts once.
    void add_if(bool condition, const Case& item) {
        if (condition && std::exchange(last, &item) != &item && count++ == 0) {
            first = item.id;
        }
    }

    [[nodiscard]] std::string text() const { return counted(count, "case") + " (first " + quote(first) + ")"; }
};

}  // namespace blindfit
