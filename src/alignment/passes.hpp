#pragma once

// The two passes of alignments.

#include <cstdint>
#include <vector>

#include "alignment/routes.hpp"
#include "program/program.hpp"

namespace blindfit::alignment {

/// What both passes are compiled from.
struct Problem {
    std::size_t activities = 0;
    const Automaton& automaton;
    const Ways& ways;
    const Leads& leads;
    std::vector<Routes> ranks;
    /// Nets that are to share a shape compare all costs by digits, so that their rounds are of one kind.
    bool only_digits = false;
};

/// A kept value that holds a bit for each of a few states, from its lowest: whether that state's route of this rank
/// beats the log move and the routes of lower rank.
struct ChoiceWord {
    std::size_t rank = 0;
    std::vector<std::uint32_t> states;
};

struct BackwardPass {
    Program program;  ///< It keeps the words.
    std::vector<ChoiceWord> words;
};

/// The reversed program that gives the least cost, and nothing more.
[[nodiscard]] Program cost_pass(const Problem& problem);

/// The one that finds, for each state and event, the cheapest way to explain the rest of the trace.
[[nodiscard]] BackwardPass backward_pass(const Problem& problem);

/// The program that follows the backward pass's choices from the start and, beside that, the routes of the `walk`. Each
/// ends by a shortest way to an accepting state. Absent if the lists of skipped steps are too many.
[[nodiscard]] std::optional<Program> forward_pass(const Problem& problem, BackwardPass backward, const Routes& walk);

}  // namespace blindfit::alignment
