#include "program/builder.hpp"

#include <algorithm>
#include <cassert>
#include <numeric>

#include "blindfit/error.hpp"
#include "core/option.hpp"

namespace blindfit {
namespace {

std::vector<int> tabulate(Range range, const CircuitBuilder::Function& function) {
    if (range.width() > max_lookup_degree) {
        throw Error(
            ErrorCode::limit_exceeded,
            compose("the net needs a table of {} values, but the limit is {}; lower its arc weights, its tokens or {}",
                    range.width() + 1, max_lookup_degree + 1, option::token_cap));
    }
    std::vector<int> table;
    for (int value = range.low; value <= range.high; ++value) {
        table.push_back(function(value));
    }
    return table;
}

}  // namespace

CircuitBuilder::CircuitBuilder(std::size_t inputs, const std::vector<StateWire>& state)
    : inputs_(inputs), state_(state) {}

Linear CircuitBuilder::input(std::size_t index) const {
    return static_cast<WireId>(index);
}

Linear CircuitBuilder::state(std::size_t index) const {
    return static_cast<WireId>(inputs_ + index);
}

Range CircuitBuilder::range_of(const Linear& value) const {
    Range total{value.constant, value.constant};
    const auto add = [&](int a, int b) { total = {total.low + std::min(a, b), total.high + std::max(a, b)}; };
    Range event;
    std::map<std::size_t, std::vector<int>> sum_by_draft;
    for (const auto& [wire, wide] : value.terms) {
        const auto coefficient = static_cast<int>(wide);  // No parabola is here to offset.
        if (index_of(wire) < inputs_) {
            event = {std::min(event.low, coefficient), std::max(event.high, coefficient)};
        } else if (index_of(wire) < first_table_wire()) {
            const Range range = state_[index_of(wire) - inputs_].range;
            add(coefficient * range.low, coefficient * range.high);
        } else {
            const Source& source = source_of(wire);
            assert(!drafts_[source.draft].lookup.parabolic && drafts_[source.draft].lookup.degree != by_digits);
            const auto& table = drafts_[source.draft].lookup.tables[source.table];
            auto& sum = sum_by_draft[source.draft];
            sum.resize(table.size());
            for (std::size_t i = 0; i < table.size(); ++i) {
                sum[i] += coefficient * table[i];
            }
        }
    }
    add(event.low, event.high);
    for (const auto& [draft, sum] : sum_by_draft) {
        add(std::ranges::min(sum), std::ranges::max(sum));
    }
    return total;
}

Linear CircuitBuilder::lookup(const Linear& value, const Function& function) {
    return lookup(value, range_of(value), function);
}

Linear CircuitBuilder::lookup(const Linear& value, Range proved, const Function& function) {
    if (value.terms.empty()) {
        return function(value.constant);
    }
    const int first = function(proved.low);
    const int slope = proved.width() == 0 ? 0 : function(proved.low + 1) - first;
    for (int x = proved.low + 2; x <= proved.high; ++x) {
        if (function(x) != first + slope * (x - proved.low)) {
            return refresh(value, proved, function);
        }
    }
    return slope * (value - proved.low) + first;
}

Linear CircuitBuilder::refresh(const Linear& value, Range proved, const Function& function) {
    if (value.terms.empty()) {
        return function(value.constant);
    }
    std::vector<int> table = tabulate(proved, function);
    if (std::ranges::count(table, table.front()) == std::ssize(table)) {
        return table.front();
    }
    // A sum and its mirror image are one input.
    const bool mirrored = value.terms.front().coefficient < 0;
    const Linear input = mirrored ? proved.high - value : value - proved.low;
    if (mirrored) {
        std::ranges::reverse(table);
    }
    return wire_for({input, proved.width(), {}}, std::move(table));
}

Linear CircuitBuilder::pairs(const Linear& value) {
    std::vector<int> table{0, 0, 1};
    return value.terms.empty() ? on_parabola(table, value.constant) : wire_for({value, 2, {}, true}, std::move(table));
}

Linear CircuitBuilder::carry(const Linear& value) {
    return value.terms.empty() ? value : wire_for({value, 2, {}, true}, {0, 1, 2});
}

Linear CircuitBuilder::equals(const Linear& value, int constant) {
    const Linear unlike =
        value.terms.empty() ? Linear(value.constant == constant ? 0 : 1) : wire_for({value, by_digits, {}}, {constant});
    return refresh(unlike, {0, digit_count}, [](int digits) { return digits == 0 ? 1 : 0; });
}

Linear CircuitBuilder::times_bit(const Linear& bit, const Linear& value) {
    if (bit.terms.empty() || value.terms.empty()) {
        return bit.terms.empty() ? bit.constant * value : value.constant * bit;
    }
    return pairs(value + bit) - pairs(value);
}

Linear CircuitBuilder::wire_for(Lookup lookup, std::vector<int> table) {
    const auto [entry, is_new] =
        draft_by_input_.try_emplace({lookup.input, lookup.degree, lookup.parabolic}, drafts_.size());
    if (is_new) {
        Draft draft{.lookup = std::move(lookup)};
        for (const Term& term : draft.lookup.input.terms) {
            if (index_of(term.wire) >= first_table_wire()) {
                draft.round = std::max(draft.round, drafts_[source_of(term.wire).draft].round + 1);
            }
        }
        drafts_.push_back(std::move(draft));
    }
    Draft& draft = drafts_[entry->second];
    auto& tables = draft.lookup.tables;
    const auto position = static_cast<std::size_t>(std::ranges::find(tables, table) - tables.begin());
    if (position == tables.size()) {
        tables.push_back(std::move(table));
        draft.wires.push_back(static_cast<WireId>(first_table_wire() + sources_.size()));
        sources_.push_back({entry->second, position});
    }
    return draft.wires[position];
}

Linear CircuitBuilder::any_of(std::vector<Linear> bits, std::size_t fan_in) {
    std::erase(bits, Linear(0));
    while (bits.size() > 1) {
        std::vector<Linear> groups;
        for (std::size_t first = 0; first < bits.size(); first += fan_in) {
            const std::size_t count = std::min(fan_in, bits.size() - first);
            Linear sum;
            for (std::size_t i = first; i < first + count; ++i) {
                sum += bits[i];
            }
            const Range range{0, std::min(range_of(sum).high, static_cast<int>(count))};
            groups.push_back(lookup(sum, range, [](int set) { return set > 0 ? 1 : 0; }));
        }
        bits = std::move(groups);
    }
    return bits.empty() ? 0 : bits.front();
}

bool CircuitBuilder::reads_state(const Linear& value) const {
    return std::ranges::any_of(value.terms, [&](const Term& term) {
        return index_of(term.wire) >= inputs_ && index_of(term.wire) < first_table_wire();
    });
}

std::vector<bool> CircuitBuilder::wires_in_use(const Circuit& ends) const {
    std::vector<bool> used(first_table_wire() + sources_.size());
    const auto mark = [&](const Linear& value) {
        for (const Term& term : value.terms) {
            used[index_of(term.wire)] = true;
        }
    };
    std::ranges::for_each(ends.next_state, mark);
    std::ranges::for_each(ends.outputs, mark);
    for (auto draft = drafts_.rbegin(); draft != drafts_.rend(); ++draft) {
        if (std::ranges::any_of(draft->wires, [&](WireId wire) { return bool{used[index_of(wire)]}; })) {
            mark(draft->lookup.input);
        }
    }
    return used;
}

Circuit CircuitBuilder::finish(std::vector<Linear> next_state, std::vector<Linear> outputs) {
    for (std::size_t i = 0; i < next_state.size(); ++i) {
        if (reads_state(next_state[i])) {
            next_state[i] = refresh(next_state[i], state_[i].range, std::identity());
        }
    }
    Circuit circuit{inputs_, {}, std::move(next_state), std::move(outputs)};
    const std::vector<bool> used = wires_in_use(circuit);

    std::vector<std::size_t> order(drafts_.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {},
                      [&](std::size_t i) { return std::tuple(drafts_[i].round, drafts_[i].lookup.degree, i); });

    std::vector<WireId> new_wires(used.size());
    std::uint32_t wires = 0;
    for (; wires < first_table_wire(); ++wires) {
        new_wires[wires] = WireId{wires};
    }
    for (const std::size_t index : order) {
        const Draft& draft = drafts_[index];
        Lookup kept{draft.lookup.input, draft.lookup.degree, {}, draft.lookup.parabolic};
        for (std::size_t table = 0; table < draft.wires.size(); ++table) {
            if (used[index_of(draft.wires[table])]) {
                new_wires[index_of(draft.wires[table])] = WireId{wires++};
                kept.tables.push_back(draft.lookup.tables[table]);
            }
        }
        if (!kept.tables.empty()) {
            circuit.rounds.resize(draft.round + 1);
            circuit.rounds.back().push_back(std::move(kept));
        }
    }
    renumber(circuit, new_wires);
    return circuit;
}

}  // namespace blindfit
