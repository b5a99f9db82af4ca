#pragma once

#include <cstdint>
#include <vector>

#include "model/automata/net_automaton.hpp"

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

}  // namespace blindfit::alignment
