#pragma once

#include <vector>

#include "program/builder.hpp"
#include "program/logic/mapper.hpp"
#include "replay/standard/replay_net.hpp"

namespace blindfit {

/// A place's tokens inside a circuit.
struct PlaceWires {
    int most = 0;  ///< 0 for a place in which no token ever rests.
    Linear tokens;
    std::vector<Linear> at_least;  ///< Bits for 1, 2 ... tokens, as far as the search for silent firings asks.
};

/// A sum of token counts, and the most that it can be.
struct Tally {
    Linear value;
    int most = 0;

    Tally& operator+=(const Tally& other) {
        value += other.value;
        most += other.most;
        return *this;
    }
};

/// What one or more moves did. Tables that the program leaves unread cost nothing.
struct Effects {
    Tally produced;
    Tally consumed;
    Tally missing;
    std::vector<Linear> lacked;  ///< Bits, of which one is set if a token was missing.
    std::vector<Linear> frozen;  ///< Bits, of which one is set if a token passed its cap.
    std::vector<Linear> marked;  ///< Bits, of which one is set if a token is left after the last move.
};

/// Adds one move to a circuit: the silent firings for the event at the circuit's inputs, then one of its candidates.
/// Updates `marking` and `effects`.
void compile_move(CircuitBuilder& builder, const ReplayNet& net, const std::vector<std::vector<Firing>>& candidates,
                  const MapperOptions& options, Budget& budget, std::vector<PlaceWires>& marking, Effects& effects);

}  // namespace blindfit
