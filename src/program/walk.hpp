#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

namespace blindfit {

/// The number of a walk's states is a power of two within these, so that it tells little.
inline constexpr std::size_t least_walk_states = 16;
inline constexpr std::size_t max_walk_states = 16384;

/// The least such number that has room for so many states.
[[nodiscard]] std::size_t walk_states_for(std::size_t states);

/// A program that follows an automaton from state 0, with one *pick* for each event: an entry of a table, by the input
/// and the state. A step's input is the activity or, one past the last, "no event". The closing step's is 1 for a
/// finished case and 0 for an ongoing one. "No event" must leave the state as it is.
struct Walk {
    /// The entry for an input and a state is at input * states + state.
    using Table = std::vector<std::uint16_t>;

    std::size_t states = least_walk_states;
    Table next;
    /// One for each of Program::outputs. That of an output per step is read in each step, and that of a tally in the
    /// closing step alone. Their ranges start at 0.
    std::vector<Table> outputs;
};

}  // namespace blindfit
