#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>

#include "program/program.hpp"

namespace blindfit {

/// The most leaves for which weights are searched, and the most that a sum can have.
inline constexpr std::size_t max_leaves = 6;
inline constexpr std::size_t max_wide_leaves = 24;

/// What is known of a function of a few bits, its leaves. Bit p of each mask stands for the pattern p of the leaves;
/// a pattern in neither mask is taken never to occur.
struct Patterns {
    std::uint64_t set = 0;
    std::uint64_t unset = 0;
    std::size_t leaves = 0;

    auto operator<=>(const Patterns&) const = default;
};

/// A function as one table over a weighted sum of its leaves.
struct WeightedSum {
    std::array<int, max_wide_leaves> weights{};
    Range range;
    std::uint64_t table = 0;  ///< Bit i is the function's value where the sum is range.low + i.

    [[nodiscard]] bool value(int total) const { return (table >> (total - range.low) & 1) != 0; }
};

inline constexpr int max_sum_degree = 24;

/// The weights, none above `max_weight` in size, that tell set from unset patterns within the narrowest range.
/// There are none if that range is wider than `max_degree` (max_sum_degree at most).
[[nodiscard]] std::optional<WeightedSum> find_weights(const Patterns& patterns, int max_weight, int max_degree);

}  // namespace blindfit
