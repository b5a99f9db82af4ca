#pragma once

// The words for the values of enumerations, as options, files and messages spell them.

#include <string>
#include <string_view>
#include <vector>

#include "blindfit/options.hpp"

namespace blindfit {

struct Choices {
    std::string_view what;
    std::vector<std::string> names;  ///< In the order of the values.

    /// Throws Error (invalid_usage), listing the names.
    [[nodiscard]] std::size_t position_of(std::string_view name) const;
};

[[nodiscard]] Choices choices_of(Lifecycle);
[[nodiscard]] Choices choices_of(Counting);
[[nodiscard]] Choices choices_of(Disclosure);
[[nodiscard]] Choices choices_of(Method);
[[nodiscard]] Choices choices_of(EngineKind);

template <typename Enum>
[[nodiscard]] std::string name_of(Enum value) {
    return choices_of(value).names.at(static_cast<std::size_t>(value));
}

template <typename Enum>
[[nodiscard]] Enum parse_name(std::string_view name) {
    return static_cast<Enum>(choices_of(Enum{}).position_of(name));
}

/// Names of models, clients and engines: 1 to 64 ASCII letters, digits, dots, hyphens and underscores.
[[nodiscard]] bool is_name(std::string_view text);

/// Throws Error (invalid_usage) unless `is_name`. `role` is "model" or "client".
void require_name(std::string_view text, std::string_view role);

}  // namespace blindfit
