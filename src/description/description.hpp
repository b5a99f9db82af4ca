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

    bool operator==(const ModelDescription&) const = default;
};

/// Throws Error (invalid_message) unless a description from the other party is well formed and within the limits.
void validate(const ModelDescription& description);

}  // namespace blindfit
