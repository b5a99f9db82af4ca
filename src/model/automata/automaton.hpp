#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "core/stop.hpp"
#include "model/petri_net.hpp"

namespace blindfit {

/// The minimal deterministic automaton of a net's complete runs. Silent transitions and duplicate labels are gone.
/// State 0 is the start, and from every state an accepting one can be reached. The states are numbered breadth first,
/// so nets with the same runs have the same automaton.
struct Automaton {
    struct Edge {
        std::uint32_t activity = 0;  ///< A position in PetriNet::activities().
        std::uint32_t target = 0;

        auto operator<=>(const Edge&) const = default;
    };

    struct State {
        std::vector<Edge> edges;  ///< Sorted by activity.
        bool accepts = false;
    };

    std::vector<State> states;

    [[nodiscard]] std::size_t edge_count() const;

    /// For each state, the activities of a shortest way to an accepting state; of several, the first in their order.
    [[nodiscard]] std::vector<std::vector<std::uint32_t>> completions() const;
};

/// For a diagram that becomes a net of its states, and for alignments.
inline constexpr std::size_t max_automaton_states = 1000;
/// For walks, and for a model with hidden steps.
inline constexpr std::size_t max_walked_states = 10'000;
inline constexpr std::size_t max_automaton_markings = 200'000;

/// Work is counted in steps of about a nanosecond, not timed, so every replica gives up at the same point.
inline constexpr std::uint64_t full_automaton_effort = 2'000'000'000;

/// Throws Error: invalid_model if the net is unbounded or has no complete run, limit_exceeded past the automaton's
/// limits or the effort, cancelled. The message is a bare cause, with the part of the net that is to blame.
[[nodiscard]] Automaton automaton_of(const PetriNet& net, std::uint64_t effort = full_automaton_effort,
                                     StopFlag stop = nullptr, std::size_t max_states = max_automaton_states);

/// A net with one token and the same runs: a place for each state. No state has two transitions with one label, so
/// replay never has to guess. An activity that is in no run gets a transition that is never enabled. The net follows
/// from the arguments alone, and may be beyond the limits on a net.
[[nodiscard]] PetriNet net_of(const Automaton& automaton, const std::vector<std::string>& activities);

}  // namespace blindfit
