#pragma once

#include <cstddef>
#include <vector>

#include "core/notes.hpp"
#include "model/petri_net.hpp"

namespace blindfit {

/// A transition, and what firing it adds to the counters.
struct Firing {
    std::vector<Arc> inputs;
    std::vector<Arc> outputs;
    int consumed = 0;
    int produced = 0;
};

struct ReplayPlace {
    int initial_tokens = 0;
    int cap = 0;
    int largest_demand = 0;  ///< The most tokens that one firing takes from it.
    PlaceId shown_as{};      ///< Itself, unless it holds a postponed choice.
};

/// A net with every open choice of the standard replay settled. docs/replay.md gives the rules.
struct ReplayNet {
    /// The net's own places, then one for each postponed choice: transitions with one label and the same inputs fire
    /// as one, and a silent step picks their outputs when a later event needs them.
    std::vector<ReplayPlace> places;
    std::size_t own_places = 0;
    std::vector<Firing> silent;                    ///< In the order in which a sweep tries them.
    std::vector<std::vector<Firing>> by_activity;  ///< For each activity, its transitions in order of preference.
    std::vector<Firing> closing;                   ///< They take the final marking, one token per place at a time.
    Notes notes;
};

[[nodiscard]] ReplayNet prepare_replay(const PetriNet& net, int token_cap);

}  // namespace blindfit
