#pragma once

#include <vector>

#include "program/logic/mapper.hpp"

namespace blindfit {

/// Promising cuts for each gate under the roots. The first of each is the plain one.
[[nodiscard]] CutChoices find_cuts(const Logic& logic, const std::vector<Bit>& roots, CutWeigher& weigher, const MapperOptions& options);

}  // namespace blindfit
