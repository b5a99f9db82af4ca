#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/automata/marking_graph.hpp"
#include "model/petri_net.hpp"

namespace blindfit::model {

/// A net with one token and the same runs as the markings: a place for each state of their minimal automaton. No state
/// has two transitions with one label, so replay never has to guess. An activity that is in no run gets a transition
/// that is never enabled. Absent if the automaton or the net would pass a limit.
[[nodiscard]] std::optional<PetriNet> state_machine(const std::vector<MarkingNode>& nodes,
                                                    const std::vector<std::string>& activities, std::uint64_t effort);

}  // namespace blindfit::model
