#pragma once

#include <cstdint>
#include <vector>

#include "automaton/automaton.hpp"

namespace blindfit {

/// What is left of the work that an automaton may take.
class Effort {
public:
    Effort(std::uint64_t steps, StopFlag stop) : left_(steps), stop_(stop) {}

    /// Throws Error (limit_exceeded, cancelled).
    void spend(std::uint64_t steps);

private:
    std::uint64_t left_;
    StopFlag stop_;
};

/// A marking, by where its transitions lead. The first is the initial marking.
struct MarkingNode {
    std::vector<std::uint32_t> silent;
    std::vector<Automaton::Edge> visible;
    bool is_final = false;
};

/// The reachable markings, with only the firings after which the final marking can still be reached.
/// Throws as automaton_of does.
[[nodiscard]] std::vector<MarkingNode> marking_graph(const PetriNet& net, Effort& effort);

}  // namespace blindfit
