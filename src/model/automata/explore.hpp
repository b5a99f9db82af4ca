#pragma once

#include <optional>
#include <set>
#include <string>
#include <vector>

#include "model/automata/guards.hpp"
#include "model/automata/marking_graph.hpp"
#include "model/petri_net.hpp"

namespace blindfit::model {

struct Exploration {
    bool is_complete = false;  ///< Otherwise a limit was met, and `nodes` is of no use.
    std::vector<MarkingNode> nodes;
    std::size_t most_tokens = 0;        ///< In one place.
    std::set<std::string> assumptions;  ///< Of the guards that held a token up.
    std::set<std::string> waiters;      ///< Where tokens lie when nothing can move any more.
    /// The same, for the states in which no token awaits a message. The others may come from a guess that the diagram
    /// does not make: an event-based gateway chooses before its message is there.
    std::set<std::string> stuck_joins;
};

/// Follows all the states of a guarded net. With a `cap`, it leaves out the firings that would put more tokens than
/// that in a place, and drops the messages beyond it.
[[nodiscard]] Exploration explore(const PetriNet& net, const Guards& guards, std::uint64_t effort,
                                  std::optional<std::size_t> cap = {});

/// `net_of` the markings' minimal automaton. Absent if the automaton or the net would pass a limit.
[[nodiscard]] std::optional<PetriNet> state_machine(const std::vector<MarkingNode>& nodes,
                                                    const std::vector<std::string>& activities, std::uint64_t effort);

}  // namespace blindfit::model
