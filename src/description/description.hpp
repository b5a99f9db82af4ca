#pragma once

#include <string>
#include <vector>

#include "core/names.hpp"
#include "program/shape.hpp"

namespace blindfit {

/// All that a log owner learns of a model before any result.
struct ModelDescription {
    std::string name;         ///< As the model owner offers it.
    std::string fingerprint;  ///< Salted, and declared by the model owner. May be empty.
    std::vector<std::string> activities;
    Counting counting = Counting::standard;
    Disclosure disclosure = Disclosure::counters;
    Shape shape;
    Method method = Method::replay;
    bool is_doubtful = false;  ///< Replay may call a true run unfit, and no walk decides beside it.

    bool operator==(const ModelDescription&) const = default;
};

/// What the log owner learns of each variant, as a phrase for people.
[[nodiscard]] std::string_view disclosed_results(Method method, Disclosure disclosure);

/// Throws Error (invalid_message) unless a description from the other party is well formed and within the limits.
void validate(const ModelDescription& description);

}  // namespace blindfit
