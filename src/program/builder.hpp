#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <tuple>
#include <vector>

#include "program/program.hpp"

namespace blindfit {

/// Builds one circuit. It shares lookups that have the same input, drops those that nothing reads, and puts each in the
/// earliest round that it can.
class CircuitBuilder {
public:
    using Function = std::function<int(int)>;

    CircuitBuilder(std::size_t inputs, const std::vector<StateWire>& state);

    [[nodiscard]] Linear input(std::size_t index) const;
    [[nodiscard]] Linear state(std::size_t index) const;

    /// A range that holds by construction: from the wires' ranges, the one-hot inputs, and tables that share an input.
    [[nodiscard]] Range range_of(const Linear& value) const;

    /// function(value), over range_of(value). A function that is affine there costs no lookup.
    /// Throws Error (limit_exceeded) if the range is wider than max_lookup_degree.
    [[nodiscard]] Linear lookup(const Linear& value, const Function& function);

    /// As above, over a range that the caller has proved.
    [[nodiscard]] Linear lookup(const Linear& value, Range proved, const Function& function);

    /// The same value from a table, even where it is affine, so that it can be the next state.
    [[nodiscard]] Linear refresh(const Linear& value, Range proved, const Function& function);

    /// value * (value - 1) / 2, for a value of any size, by a parabolic lookup. `range_of` cannot take what reads it.
    [[nodiscard]] Linear pairs(const Linear& value);

    /// The same value from a parabolic lookup, so that one of any size can be the next state.
    [[nodiscard]] Linear carry(const Linear& value);

    /// Whether a value equals a constant, by digits. The caller has proved the reach. Constants share the digits.
    [[nodiscard]] Linear equals(const Linear& value, int constant);

    /// bit * value, which is pairs(value + bit) - pairs(value).
    [[nodiscard]] Linear times_bit(const Linear& bit, const Linear& value);

    /// 1 if any of the bits is set, by a tree of lookups of degree `fan_in` at most.
    [[nodiscard]] Linear any_of(std::vector<Linear> bits, std::size_t fan_in = 15);

    /// Next-state values that read state wires are passed through a lookup here.
    [[nodiscard]] Circuit finish(std::vector<Linear> next_state, std::vector<Linear> outputs);

private:
    struct Draft {
        Lookup lookup;
        std::vector<WireId> wires;  ///< One for each table.
        std::size_t round = 0;
    };
    struct Source {
        std::size_t draft = 0;
        std::size_t table = 0;
    };

    [[nodiscard]] std::size_t first_table_wire() const { return inputs_ + state_.size(); }
    [[nodiscard]] const Source& source_of(WireId wire) const { return sources_[index_of(wire) - first_table_wire()]; }
    [[nodiscard]] Linear wire_for(Lookup lookup, std::vector<int> table);
    [[nodiscard]] bool reads_state(const Linear& value) const;
    [[nodiscard]] std::vector<bool> wires_in_use(const Circuit& ends) const;

    std::size_t inputs_;
    std::vector<StateWire> state_;
    std::vector<Draft> drafts_;
    std::vector<Source> sources_;  ///< For each table's wire.
    std::map<std::tuple<Linear, int, bool>, std::size_t> draft_by_input_;
};

}  // namespace blindfit
