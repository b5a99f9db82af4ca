#include "alignment/walker.hpp"

#include <algorithm>

namespace blindfit::alignment {
namespace {

int position_of(std::size_t state) {
    return static_cast<int>(state % Walker::block_size) + 1;
}

}  // namespace

std::vector<StateWire> Walker::state_wires(std::size_t states) {
    std::vector<StateWire> wires(states, {0, {0, 1}});
    wires[0].initial = 1;
    return wires;
}

Linear Walker::value_of(const ByState& numbers) const {
    std::vector<Linear> terms;
    for (const auto& [state, number] : numbers) {
        terms.push_back(number * builder.state(state));
    }
    return sum_of(terms);
}

Linear Walker::times_bit(const Linear& bit, const ByState& numbers) {
    const Linear value = value_of(numbers);
    ByState pairs = numbers;
    for (auto& [state, number] : pairs) {
        number = number * (number - 1) / 2;
    }
    return value.terms.empty() ? 0 : builder.pairs(value + bit) - value_of(pairs);
}

void Walker::leave(std::vector<ByState>& blocks, std::uint32_t from) {
    blocks[from / block_size][from] -= position_of(from);
}

void Walker::enter(std::vector<ByState>& blocks, std::uint32_t from, std::uint32_t to) {
    blocks[to / block_size][from] += position_of(to);
}

Linear Walker::position_in(std::size_t block) const {
    ByState positions;
    for (std::size_t state = block * block_size; state < std::min((block + 1) * block_size, states_); ++state) {
        positions[state] = position_of(state);
    }
    return value_of(positions);
}

std::vector<Linear> Walker::state_at(const std::vector<Linear>& positions) {
    std::vector<Linear> bits;
    for (std::size_t state = 0; state < states_; ++state) {
        const std::size_t block = state / block_size;
        const Range range{0, static_cast<int>(std::min<std::size_t>(block_size, states_ - block * block_size))};
        bits.push_back(builder.refresh(positions[block], range,
                                       [&](int position) { return position == position_of(state) ? 1 : 0; }));
    }
    return bits;
}

}  // namespace blindfit::alignment
