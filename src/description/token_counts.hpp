#pragma once

#include <cstdint>
#include <optional>

#include "blindfit/options.hpp"

namespace blindfit {

struct TokenCounts {
    std::int64_t produced = 0;
    std::int64_t consumed = 0;
    std::int64_t missing = 0;
    std::int64_t remaining = 0;

    bool operator==(const TokenCounts&) const = default;
};

/// The mean of 1 - missing/consumed and 1 - remaining/produced, where a ratio over zero counts as 0.
/// With the paper's counting there is none if a divisor is not positive or the mean leaves 0..1.
[[nodiscard]] std::optional<double> fitness(const TokenCounts& counts, Counting counting);

}  // namespace blindfit
