#pragma once

#include <vector>

#include "alignment/routes.hpp"
#include "program/program.hpp"

namespace blindfit::alignment {

/// What both passes are compiled from.
struct Problem {
    std::size_t activities = 0;
    Automaton automaton;
    std::vector<std::vector<std::uint32_t>> completions;
    int beam = 0;
    std::vector<Rank> ranks;
};

/// A kept value that holds a bit for each of a few states, from its lowest: whether that state's route of this rank
/// beats the log move and the routes of lower rank.
struct ChoiceWord {
    std::size_t rank = 0;
    std::vector<std::uint32_t> states;
};

struct BackwardPass {
    /// It keeps the words, and then what the step adds to the lower bound on the cost.
    Program program;
    std::vector<ChoiceWord> words;
};

/// The pass that finds, for each state and event, the cheapest way to explain the rest of the trace.
[[nodiscard]] BackwardPass backward_pass(const Problem& problem);

}  // namespace blindfit::alignment
