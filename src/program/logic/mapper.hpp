#pragma once

#include <map>
#include <vector>

#include "core/stop.hpp"
#include "program/builder.hpp"
#include "program/logic/cover.hpp"

namespace blindfit {

struct MapperOptions {
    std::size_t leaves = 2;  ///< The most that one lookup sums; max_leaves at most.
    int max_weight = 1;
    int max_degree = 2;
    Prices prices;
    StopFlag stop = nullptr;
    int max_wide_degree = 0;  ///< Of a lookup over a wide and, a wide or, or a short chain of them.
    bool rebuilds = false;    ///< It tries prefix trees in place of chains, and takes short cuts in a large graph.
};

/// Above this many nodes, the solver's examples take too long.
inline constexpr std::size_t large_graph = 1000;

/// What `map_to_lookups` chooses from: promising cuts for each gate under the roots, with the plain one first.
[[nodiscard]] CutChoices find_cuts(Logic& logic, const std::vector<Bit>& roots, CutWeigher& weigher,
                                   const MapperOptions& options);

/// Turns the gates under `roots` into lookups, several gates to a lookup where that pays, and returns each root's
/// value. `inputs` holds the value of each input node that they read. Every range and table is proved.
[[nodiscard]] std::map<Bit, Linear> map_to_lookups(Logic& logic, const std::vector<Bit>& roots,
                                                   const std::map<Bit, Linear>& inputs, CircuitBuilder& builder,
                                                   const MapperOptions& options);

}  // namespace blindfit
