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

/// Within this, the values of a parabola fit a wire.
constexpr Range parabola_range{-32768, 32768};

Values evaluate(const Linear& value, const std::vector<Values>& wires, Range range) {
    // Partial sums may wrap round, which unsigned numbers can; the whole is in its range.
    Values sum;
    sum.fill(value.constant);
    for (const Term& term : value.terms) {
        const Values& wire = wires[index_of(term.wire)];
        const auto coefficient = static_cast<std::uint32_t>(term.coefficient);
        for (std::size_t lane = 0; lane < group_size; ++lane) {
            sum[lane] = static_cast<std::int32_t>(sum[lane] + coefficient * wire[lane]);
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

/// One group of lanes on its way through one pass of a program.
class Pass {
public:
    /// A value that is compared by digits may be `farthest` from a constant.
    Pass(const Program& program, std::span<const Lane> lanes, int farthest)
        : program_(program), lanes_(lanes), farthest_(farthest), state_(program.state.size()) {
        for (std::size_t i = 0; i < state_.size(); ++i) {
            state_[i].fill(program.state[i].initial);
        }
    }

    /// The outputs of the step for the events at `position`.
    std::vector<Values> step(std::size_t position, const std::vector<Values>& kept) {
        const Circuit& circuit = program_.step;
        wires_.assign(program_.activities(), Values{});
        for (std::size_t lane = 0; lane < lanes_.size(); ++lane) {
            if (const std::int32_t event = lanes_[lane].event_at(position); event != no_event) {
                wires_.at(event)[lane] = 1;
            }
        }
        wires_.insert(wires_.end(), kept.begin(), kept.end());
        if (program_.is_reversed) {
            std::ranges::transform(lanes_, wires_.emplace_back().begin(),
                                   [&](const Lane& lane) { return lane.ends_at(position); });
        }
        std::vector<Values> outputs = run(circuit, &Output::step);
        for (std::size_t i = 0; i < state_.size(); ++i) {
            state_[i] = evaluate(circuit.next_state[i], wires_, program_.state[i].range);
        }
        return outputs;
    }

    std::vector<Values> close() {
        wires_.assign(1, Values{});
        std::ranges::transform(lanes_, wires_[0].begin(), &Lane::finished);
        return run(program_.closing, &Output::closing);
    }

private:
    /// Appends the state and every table's value to the inputs, and gives the outputs.
    std::vector<Values> run(const Circuit& circuit, Range Output::*range) {
        wires_.insert(wires_.end(), state_.begin(), state_.end());
        for (const Round& round : circuit.rounds) {
            for (const Lookup& lookup : round) {
                if (lookup.degree == by_digits) {
                    compare(lookup);
                    continue;
                }
                const Values input =
                    evaluate(lookup.input, wires_, lookup.parabolic ? parabola_range : Range{0, lookup.degree});
                for (const auto& table : lookup.tables) {
                    std::ranges::transform(input, wires_.emplace_back().begin(),
                                           [&](int x) { return lookup.parabolic ? on_parabola(table, x) : table[x]; });
                }
            }
        }
        std::vector<Values> outputs(circuit.outputs.size());
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            outputs[i] = evaluate(circuit.outputs[i], wires_, program_.outputs[i].*range);
        }
        return outputs;
    }

    void compare(const Lookup& lookup) {
        Range range = parabola_range;
        for (const auto& table : lookup.tables) {
            range = {std::max(range.low, table[0] - farthest_), std::min(range.high, table[0] + farthest_)};
        }
        const Values input = evaluate(lookup.input, wires_, range);
        for (const auto& table : lookup.tables) {
            std::ranges::transform(input, wires_.emplace_back().begin(),
                                   [&](int x) { return x == table[0] ? 0 : digit_count; });
        }
    }

    const Program& program_;
    std::span<const Lane> lanes_;
    int farthest_;
    std::vector<Values> state_;
    std::vector<Values> wires_;
};

LaneOutputs walk_lane(const Program& program, const Lane& lane) {
    const Walk& walk = *program.walk;
    LaneOutputs outputs(program.outputs.size());
    const auto read = [&](OutputKind kind, std::size_t entry) {
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            if (program.outputs[i].kind == kind) {
                outputs[i].push_back(walk.outputs[i][entry]);
            }
        }
    };
    std::size_t state = 0;
    for (const std::int32_t event : lane.events) {
        const std::size_t entry = (event == no_event ? program.step.inputs : event) * walk.states + state;
        read(OutputKind::per_step, entry);
        state = walk.next.at(entry);
    }
    read(OutputKind::tally, (lane.finished ? walk.states : 0) + state);
    return outputs;
}

void run_group(const Program& program, std::span<const Lane> lanes, std::span<LaneOutputs> results) {
    if (program.walk) {
        std::ranges::transform(lanes, results.begin(), [&](const Lane& lane) { return walk_lane(program, lane); });
        return;
    }
    for (LaneOutputs& result : results) {
        for (const Output& output : program.outputs) {
            result.emplace_back(output.kind == OutputKind::tally ? 1 : 0);
        }
    }
    std::size_t steps = 1;
    std::ranges::for_each(lanes, [&](const Lane& lane) { steps = std::max(steps, lane.events.size()); });
    const auto farthest = static_cast<int>(steps + program.reach);
    std::vector<std::vector<Values>> kept(steps);
    if (program.backward) {
        Pass pass(*program.backward, lanes, farthest);
        for (std::size_t step = steps; step-- > 0;) {
            kept[step] = pass.step(step, {});
        }
    }
    Pass pass(program, lanes, farthest);
    for (std::size_t step = 0; step <= steps; ++step) {
        const std::vector<Values> outputs =
            step < steps ? pass.step(program.is_reversed ? steps - 1 - step : step, kept[step]) : pass.close();
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
                if (program.outputs[i].kind == OutputKind::tally) {
                    results[lane][i][0] += outputs[i][lane];
                } else if (step < lanes[lane].events.size()) {
                    results[lane][i].push_back(outputs[i][lane]);
                }
            }
        }
    }
    for (std::size_t lane = 0; program.referee && lane < lanes.size(); ++lane) {
        results[lane].push_back(walk_lane(*program.referee, lanes[lane]).at(0));
    }
}

}  // namespace

BatchResult run_in_clear(const Program& program, const Batch& batch, const Progress& progress) {
    validate(program);
    const std::size_t lanes = batch.lanes.size();
    BatchResult result{std::vector<LaneOutputs>(lanes), {}};
    for (std::size_t first = 0; first < lanes; first += group_size) {
        const std::size_t count = std::min(group_size, lanes - first);
        run_group(program, std::span(batch.lanes).subspan(first, count), std::span(result.lanes).subspan(first, count));
        if (progress) {
            progress(static_cast<double>(first + count) / static_cast<double>(lanes));
        }
    }
    return result;
}

}  // namespace blindfit
