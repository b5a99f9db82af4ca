#pragma once

#include <cstddef>
#include <string>
#include <utility>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "log/event_log.hpp"

namespace blindfit {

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
