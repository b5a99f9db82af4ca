#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <optional>
#include <span>

#include "program/logic/logic.hpp"
#include "program/logic/weights.hpp"

namespace blindfit {

/// Nodes through which every path from the inputs to some gate passes, in rising order.
struct Leaves {
    std::array<std::uint32_t, max_wide_leaves> nodes{};
    std::size_t count = 0;

    [[nodiscard]] std::span<const std::uint32_t> view() const { return {nodes.data(), count}; }
    auto operator<=>(const Leaves&) const = default;
};

/// The union, unless it has more than `limit` leaves.
[[nodiscard]] std::optional<Leaves> unite(const Leaves& left, const Leaves& right, std::size_t limit);

/// One way to compute a gate: as a table over a weighted sum of these leaves.
struct Cut {
    Leaves leaves;
    Patterns patterns;
    std::optional<WeightedSum> sum;  ///< Absent if no sum within the limits serves.
    bool proved = false;             ///< Until then `sum` rests on samples alone, and must not be used.
    bool is_threshold = false;       ///< It may then have more than max_leaves, and has no patterns.

    /// A table of two entries is an affine function, which needs no lookup.
    [[nodiscard]] bool needs_lookup() const { return sum->range.width() > 1; }
};

/// The gate as the sum of its two operands, which is right by construction.
[[nodiscard]] Cut plain_cut(const Logic::Node& gate);

/// Finds sums for cuts from the samples, and proves them.
class CutWeigher {
public:
    CutWeigher(int max_weight, int max_degree) : max_weight_(max_weight), max_degree_(max_degree) {}

    /// Takes in the patterns that the samples now show, and finds a new sum if there are new ones.
    void observe(const Logic& logic, std::uint32_t gate, Cut& cut);

    /// Makes the cut proved or gives it up. Returns whether its sum stayed as it was.
    bool prove(Logic& logic, std::uint32_t gate, Cut& cut);

    /// Gives a proved sum with no search for examples. It serves every pattern in which no two leaves plainly exclude
    /// each other.
    void weigh_cautiously(Logic& logic, std::uint32_t gate, Cut& cut);

private:
    void weigh(Cut& cut);

    int max_weight_;
    int max_degree_;
    std::map<Patterns, std::optional<WeightedSum>> known_;
};

}  // namespace blindfit
