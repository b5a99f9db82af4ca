#include "engine/tfhe/model_owner/circuit.hpp"

#include <algorithm>
#include <limits>
#include <span>

#include "engine/tfhe/model_owner/arithmetic.hpp"
#include "program/shape.hpp"

namespace blindfit::tfhe {
namespace {

/// Ranges in one step, which are often far narrower than the declared ones because only one event happens at a time.
struct StepBounds {
    std::vector<Range> lookups;  ///< Of each lookup's input, round by round.
    std::vector<Range> outputs;
};

constexpr Range no_values{std::numeric_limits<int>::max(), std::numeric_limits<int>::min()};

Range bound_sum(const Linear& sum, const std::vector<Range>& wires, Range proved) {
    std::int64_t low = sum.constant;
    std::int64_t high = sum.constant;
    for (const auto& [wire, coefficient] : sum.terms) {
        const Range range = wires[index_of(wire)];
        low += std::int64_t{coefficient} * (coefficient > 0 ? range.low : range.high);
        high += std::int64_t{coefficient} * (coefficient > 0 ? range.high : range.low);
    }
    const auto within = [&](std::int64_t end) {
        return static_cast<int>(std::clamp<std::int64_t>(end, proved.low, proved.high));
    };
    return {within(low), within(high)};
}

void widen(Range& range, Range by) {
    range = {std::min(range.low, by.low), std::max(range.high, by.high)};
}

/// Follows the ranges through the step once for each event and once for none, from any state.
StepBounds bound_step(const Program& program) {
    StepBounds bounds{{}, std::vector(program.outputs.size(), no_values)};
    for (const Round& round : program.step.rounds) {
        bounds.lookups.insert(bounds.lookups.end(), round.size(), no_values);
    }
    for (std::size_t event = 0; event <= program.step.inputs; ++event) {
        std::vector<Range> wires(program.step.inputs);
        if (event < wires.size()) {
            wires[event] = {1, 1};
        }
        std::ranges::transform(program.state, std::back_inserter(wires), &StateWire::range);
        auto lookup_bound = bounds.lookups.begin();
        for (const Round& round : program.step.rounds) {
            for (const Lookup& lookup : round) {
                const Range input = bound_sum(lookup.input, wires, {0, lookup.degree});
                widen(*lookup_bound++, input);
                for (const std::vector<int>& table : lookup.tables) {
                    const auto [low, high] =
                        std::minmax_element(table.begin() + input.low, table.begin() + input.high + 1);
                    wires.push_back({*low, *high});
                }
            }
        }
        for (std::size_t i = 0; i < program.outputs.size(); ++i) {
            widen(bounds.outputs[i], bound_sum(program.step.outputs[i], wires, program.outputs[i].step));
        }
    }
    return bounds;
}

/// A sum over a circuit's wires, given their values in the graph.
Linear value_of(const Linear& sum, const std::vector<Linear>& wires) {
    Linear value = sum.constant;
    for (const Term& term : sum.terms) {
        value += term.coefficient * wires[index_of(term.wire)];
    }
    return value;
}

/// Each wire of one of the program's circuits at one stage, as a value in the graph.
/// `bounds` has a range for each lookup, or is empty.
std::vector<Linear> wires_of(TableGraph& graph, const Circuit& circuit, std::size_t stage,
                             const std::vector<Linear>& state, std::span<const Range> bounds) {
    std::vector<Linear> wires;
    for (std::size_t index = 0; index < circuit.inputs; ++index) {
        wires.push_back(graph.input(stage, index));
    }
    wires.insert(wires.end(), state.begin(), state.end());
    std::size_t position = 0;
    for (const Round& round : circuit.rounds) {
        for (const Lookup& lookup : round) {
            const Linear input = value_of(lookup.input, wires);
            const Range range = bounds.empty() ? Range{0, lookup.degree} : bounds[position++];
            const auto method = lookup.tables.size() == 1 ? look_up_alone : look_up;
            for (const auto& table : lookup.tables) {
                wires.push_back(method(graph, input, range, [&](int x) { return table[x]; }));
            }
        }
    }
    return wires;
}

}  // namespace

TraceCircuit lower(const Program& program, std::size_t steps) {
    const Shape shape = shape_of(program);
    const StepBounds bounds = bound_step(program);
    TableGraph graph(shape.activities, steps);
    const std::vector<NumberFormat> totals = results_of(shape, steps, steps);
    std::vector<Tally> tallies;
    tallies.reserve(totals.size());
    for (const NumberFormat& format : totals) {
        tallies.emplace_back(graph, format);
    }
    std::vector<Linear> state;
    for (const StateWire& wire : program.state) {
        state.emplace_back(wire.initial);
    }

    std::vector<std::vector<Linear>> digits(steps + 1);
    for (std::size_t stage = 0; stage < steps; ++stage) {
        const std::vector<Linear> wires = wires_of(graph, program.step, stage, state, bounds.lookups);
        for (std::size_t i = 0; i < state.size(); ++i) {
            state[i] = renew(graph, value_of(program.step.next_state[i], wires), program.state[i].range);
        }
        for (std::size_t i = 0; i < totals.size(); ++i) {
            const std::size_t output = totals[i].output;
            tallies[i].add(value_of(program.step.outputs[output], wires), bounds.outputs[output]);
        }
        for (const NumberFormat& format : results_of(shape, steps, stage)) {
            Tally single(graph, format);
            single.add(value_of(program.step.outputs[format.output], wires), bounds.outputs[format.output]);
            single.finish(stage, digits[stage]);
        }
    }

    const std::vector<Linear> wires = wires_of(graph, program.closing, steps, state, {});
    for (std::size_t i = 0; i < totals.size(); ++i) {
        const std::size_t output = totals[i].output;
        tallies[i].add(value_of(program.closing.outputs[output], wires), program.outputs[output].closing);
        tallies[i].finish(steps, digits[steps]);
    }
    return graph.pack(digits);
}

}  // namespace blindfit::tfhe
