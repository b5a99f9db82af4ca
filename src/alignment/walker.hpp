#pragma once

#include <cstdint>
#include <map>
#include <vector>

#include "program/builder.hpp"

namespace blindfit::alignment {

/// A circuit whose state is one of an automaton's, as a bit for each. No bit is set once a walk has left the automaton.
/// Any function of the state is then linear, and its product with a bit takes one lookup.
class Walker {
public:
    /// A number for each state. Those not listed have 0.
    using ByState = std::map<std::uint32_t, int>;

    /// The next state is worked out as one number for each *block* of states: its position there from 1, or else 0.
    /// A table's cost for the model owner grows with the square of its size, so blocks are small.
    static constexpr std::uint32_t block_size = 16;

    Walker(std::size_t inputs, std::size_t states) : builder(inputs, state_wires(states)), states_(states) {}

    [[nodiscard]] static std::vector<StateWire> state_wires(std::size_t states);
    [[nodiscard]] std::size_t blocks() const { return (states_ + block_size - 1) / block_size; }

    [[nodiscard]] Linear value_of(const ByState& numbers) const;
    [[nodiscard]] Linear times_bit(const Linear& bit, const ByState& numbers);

    /// Notes, for each block, what is added to its number if the walk leaves `from`, or enters `to` from there.
    static void leave(std::vector<ByState>& blocks, std::uint32_t from);
    static void enter(std::vector<ByState>& blocks, std::uint32_t from, std::uint32_t to);

    /// The number that a block has now.
    [[nodiscard]] Linear position_in(std::size_t block) const;

    /// The bits of the state whose blocks have these numbers.
    [[nodiscard]] std::vector<Linear> state_at(const std::vector<Linear>& positions);

    CircuitBuilder builder;

private:
    std::size_t states_;
};

}  // namespace blindfit::alignment
