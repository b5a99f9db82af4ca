#pragma once

#include <cstdint>
#include <vector>

#include "core/stop.hpp"
#include "model/automata/automaton.hpp"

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

/// Removes the firings after which no final marking can be reached. If that is so from the start, it removes nothing
/// and gives false.
[[nodiscard]] bool drop_dead_ends(std::vector<MarkingNode>& nodes);

/// Throws Error (limit_exceeded, cancelled).
[[nodiscard]] Automaton minimal_automaton(const std::vector<MarkingNode>& nodes, Effort& effort,
                                          std::size_t max_states = max_automaton_states);

}  // namespace blindfit
