#pragma once

#include <vector>

#include "model/petri_net.hpp"

namespace blindfit::model {

/// An arc for each of the places, sorted. A repeated place adds weight.
[[nodiscard]] std::vector<Arc> arcs_to(const std::vector<PlaceId>& places);

/// Removes silent transitions that decide nothing, since each costs encrypted work. The sequences of labels that
/// lead from the initial to the final marking stay the same. No visible transition is copied, and no choice is made
/// earlier than before. Arcs must be sorted by place.
void reduce(PetriNet& net);

}  // namespace blindfit::model
