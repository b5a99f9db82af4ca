#pragma once

#include <vector>

#include "program/logic/mapper.hpp"

namespace blindfit {

/// Above this many nodes, the solver's examples take too long.
inline constexpr std::size_t large_graph = 1000;

/// Promising cuts for each gate under the roots. The first of each is the plain one.
[[nodiscard]] CutChoices find_cuts(Logic& logic, const std::vector<Bit>& roots, CutWeigher& weigher,
                                   const MapperOptions& options);

}  // namespace blindfit
