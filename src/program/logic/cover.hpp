#pragma once

#include <cstdint>
#include <vector>

#include "program/logic/cut.hpp"

namespace blindfit {

/// What lookups cost, in any one unit.
struct Prices {
    double lookup = 1;
    double degree = 0;
    double round = 0;

    [[nodiscard]] double of(const Cut& cut) const {
        return cut.needs_lookup() ? lookup + degree * cut.sum->range.width() : 0;
    }
};

/// Calls `visit` for each leaf that the cut's sum reads.
template <typename Visit>
void for_each_operand(const Cut& cut, const Visit& visit) {
    for (std::size_t leaf = 0; leaf < cut.leaves.count; ++leaf) {
        if (cut.sum->weights[leaf] != 0) {
            visit(cut.leaves.nodes[leaf]);
        }
    }
}

/// For each node, the ways to compute it: none for an input.
using CutChoices = std::vector<std::vector<Cut>>;

/// For each gate that the roots need, a position among its cuts; for all other nodes, `not_covered`.
struct Cover {
    std::vector<int> choices;
    int rounds = 0;
    double price = 0;  ///< With that of the rounds.
};
inline constexpr int not_covered = -1;

/// Chooses cuts at a low total price, trying several numbers of rounds.
[[nodiscard]] Cover choose_cover(const CutChoices& cuts, const std::vector<std::uint32_t>& roots, const Prices& prices);

}  // namespace blindfit
