#include "engine/clear/clear_engine.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "blindfit/error.hpp"

namespace blindfit {
namespace {

/// Lanes advance in groups of this size, so that loops over them are vectorised and the wires stay in cache.
constexpr std::size_t group_size = 32;
using Values = std::array<std::int32_t, group_size>;

Values evaluate(const Linear& value, const std::vector<Values>& wires, Range range) {
    Values sum;
    sum.fill(value.constant);
    for (const Term& term : value.terms) {
        const Values& wire = wires[index_of(term.wire)];
        for (std::size_t lane = 0; lane < group_size; ++lane) {
            sum[lane] += term.coefficient * wire[lane];
        }
    }
    int outside = 0;
    for (const std::int32_t x : sum) {
        outside |= (x - range.low) | (range.high - x);
    }
    if (outside < 0) {
        throw Error(ErrorCode::internal, "a wire left its proved range; please report this with the net");
    }
    return sum;
}

/// One group of lanes on its way through the program.
class Group {
public:
    Group(const Program& program, std::span<const Lane> lanes, std::span<LaneOutputs> results)
        : program_(program), lanes_(lanes), results_(results), state_(program.state.size()) {
        for (std::size_t i = 0; i < state_.size(); ++i) {
            state_[i].fill(program.state[i].initial);
        }
        for (LaneOutputs& result : results_) {
            for (const Output& output : program.outputs) {
                result.emplace_back(output.kind == OutputKind::tally ? 1 : 0);
            }
        }
    }

    void run() {
        std::size_t steps = 0;
        for (const Lane& lane : lanes_) {
            steps = std::max(steps, lane.events.size());
        }
        for (std::size_t index = 0; index < steps; ++index) {
            step(index);
        }
        close();
    }

private:
    void step(std::size_t index) {
        const Circuit& circuit = program_.step;
        wires_.assign(circuit.inputs, Values{});
        for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
            if (index < lanes_[lane].events.size() && lanes_[lane].events[index] != no_event) {
                wires_.at(lanes_[lane].events[index])[lane] = 1;
            }
        }
        look_up(circuit);
        for (std::size_t i = 0; i < state_.size(); ++i) {
            state_[i] = evaluate(circuit.next_state[i], wires_, program_.state[i].range);
        }
        for (std::size_t i = 0; i < circuit.outputs.size(); ++i) {
            const Values values = evaluate(circuit.outputs[i], wires_, program_.outputs[i].step);
            for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
                if (program_.outputs[i].kind == OutputKind::tally) {
                    results_[lane][i][0] += values[lane];
                } else if (index < lanes_[lane].events.size()) {
                    results_[lane][i].push_back(values[lane]);
                }
            }
        }
    }

    void close() {
        wires_.assign(1, Values{});
        for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
            wires_[0][lane] = lanes_[lane].finished ? 1 : 0;
        }
        look_up(program_.closing);
        for (std::size_t i = 0; i < program_.outputs.size(); ++i) {
            if (program_.outputs[i].kind == OutputKind::tally) {
                const Values values = evaluate(program_.closing.outputs[i], wires_, program_.outputs[i].closing);
                for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
                    results_[lane][i][0] += values[lane];
                }
            }
        }
    }

    /// Appends the state and every table's value to the inputs.
    void look_up(const Circuit& circuit) {
        wires_.insert(wires_.end(), state_.begin(), state_.end());
        for (const Round& round : circuit.rounds) {
            for (const Lookup& lookup : round) {
                const Values input = evaluate(lookup.input, wires_, {0, lookup.degree});
                for (const auto& table : lookup.tables) {
                    std::ranges::transform(input, wires_.emplace_back().begin(), [&](int x) { return table[x]; });
                }
            }
        }
    }

    const Program& program_;
    std::span<const Lane> lanes_;
    std::span<LaneOutputs> results_;
    std::vector<Values> state_;
    std::vector<Values> wires_;
};

}  // namespace

BatchResult run_in_clear(const Program& program, const Batch& batch, const Progress& progress) {
    validate(program);
    const std::size_t lanes = batch.lanes.size();
    BatchResult result{std::vector<LaneOutputs>(lanes), {}};
    for (std::size_t first = 0; first < lanes; first += group_size) {
        const std::size_t count = std::min(group_size, lanes - first);
        Group(program, std::span(batch.lanes).subspan(first, count), std::span(result.lanes).subspan(first, count))
            .run();
        if (progress) {
            progress(static_cast<double>(first + count) / static_cast<double>(lanes));
        }
    }
    return result;
}

}  // namespace blindfit
