#pragma once

// The two passes of alignments, and the routes that they choose among.

#include <cstdint>
#include <vector>

#include "model/automata/automaton.hpp"
#include "program/program.hpp"

namespace blindfit::alignment {

/// A way to match an event from a state: some model moves, and then the event's activity.
struct Route {
    std::uint32_t from = 0;
    std::uint32_t activity = 0;
    std::uint32_t target = 0;
    std::vector<std::uint32_t> skipped;

    [[nodiscard]] int cost() const { return static_cast<int>(skipped.size()); }
};

/// The routes of one rank, sorted by their state. Rank 0 has the cheapest route of each state and activity, rank 1 the
/// next where there is one, and so on.
using Rank = std::vector<Route>;

/// The routes of at most `most_skipped` model moves that no other makes needless, as one does that gets to the same
/// target as cheaply by further model moves.
[[nodiscard]] std::vector<Rank> routes_of(const Automaton& automaton, int most_skipped, StopFlag stop);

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

/// The program that follows the backward pass's choices from the start, and ends by a shortest way to an accepting
/// state. Whatever those choices are, that is a real alignment. With `gives_moves` it outputs the moves too.
[[nodiscard]] Program forward_pass(const Problem& problem, BackwardPass backward, bool gives_moves);

}  // namespace blindfit::alignment
