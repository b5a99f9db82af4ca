#pragma once

#include <cstddef>
#include <string>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "log/event_log.hpp"

namespace blindfit {

/// The cases that share some trait: how many, and the first as an example.
struct CaseTally {
    std::size_t count = 0;
    std::string first;

    void add_if(bool condition, const Case& item) {
        if (condition && count++ == 0) {
            first = item.id;
        }
    }

    [[nodiscard]] std::string text() const { return counted(count, "case") + " (first " + quote(first) + ")"; }
};

}  // namespace blindfit
