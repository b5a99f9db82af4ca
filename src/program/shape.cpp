#include "program/shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "blindfit/error.hpp"
#include "core/wording.hpp"
#include "program/reads.hpp"

namespace blindfit {
namespace {

RoundDegrees degrees_of(const Circuit& circuit) {
    RoundDegrees result;
    for (const Round& round : circuit.rounds) {
        auto& degrees = result.emplace_back();
        for (const Lookup& lookup : round) {
            degrees.push_back(lookup.degree);
        }
    }
    return result;
}

bool well_formed(const RoundDegrees& rounds) {
    return std::ranges::all_of(rounds, [](const std::vector<int>& round) {
        return !round.empty() && std::ranges::is_sorted(round) && round.front() >= 1 &&
               round.back() <= max_lookup_degree;
    });
}

bool covers(Range outer, Range inner) {
    return outer.low <= inner.low && inner.high <= outer.high;
}

Range hull(Range left, Range right) {
    return {std::min(left.low, right.low), std::max(left.high, right.high)};
}

bool same_ends(const Shape& left, const Shape& right) {
    return left.activities == right.activities && (left.kept == 0) == (right.kept == 0) &&
           std::ranges::equal(left.outputs, right.outputs,
                              [](const Output& a, const Output& b) { return a.name == b.name && a.kind == b.kind; });
}

/// Pairs the widest lookups with each other.
RoundDegrees covering_rounds(RoundDegrees left, const RoundDegrees& right) {
    left.resize(std::max(left.size(), right.size()));
    for (std::size_t round = 0; round < right.size(); ++round) {
        std::vector<int>& degrees = left[round];
        if (degrees.size() < right[round].size()) {
            degrees.insert(degrees.begin(), right[round].size() - degrees.size(), 1);
        }
        std::transform(right[round].rbegin(), right[round].rend(), degrees.rbegin(), degrees.rbegin(),
                       [](int a, int b) { return std::max(a, b); });
    }
    return left;
}

bool fits(const Round& round, const std::vector<int>& degrees) {
    return round.size() <= degrees.size() &&
           std::equal(round.rbegin(), round.rend(), degrees.rbegin(),
                      [](const Lookup& lookup, int degree) { return lookup.degree <= degree; });
}

/// Dummies have no table and real lookups keep their order, so no wire changes its number.
void pad_circuit(Circuit& circuit, const RoundDegrees& shape, std::string_view name) {
    std::vector<Round> padded;
    auto real = circuit.rounds.begin();
    for (const std::vector<int>& degrees : shape) {
        Round round;
        if (real != circuit.rounds.end() && fits(*real, degrees)) {
            round = std::move(*real++);
        }
        round.insert(round.begin(), degrees.size() - round.size(), Lookup{});
        for (std::size_t i = 0; i < round.size(); ++i) {
            round[i].degree = degrees[i];
            for (auto& table : round[i].tables) {
                while (std::ssize(table) <= degrees[i]) {
                    table.push_back(round[i].parabolic ? on_parabola(table, std::ssize(table)) : table.back());
                }
            }
        }
        padded.push_back(std::move(round));
    }
    if (real != circuit.rounds.end()) {
        throw misfit(fmt::format("there is no room for round {} of its {}", real - circuit.rounds.begin() + 1, name));
    }
    circuit.rounds = std::move(padded);
}

/// Further kept values are 0, and become further inputs of the step, which nothing reads.
void pad_backward(Program& program, const Shape& shape) {
    if (program.kept() > shape.kept) {
        throw misfit("its backward pass keeps more values");
    }
    const std::size_t added = shape.kept - program.kept();
    Circuit& step = program.step;
    std::vector<WireId> new_wires(wire_count(program, step));
    for (std::size_t wire = 0; wire < new_wires.size(); ++wire) {
        new_wires[wire] = static_cast<WireId>(wire < step.inputs ? wire : wire + added);
    }
    renumber(step, new_wires);
    step.inputs += added;

    Program pass = *program.backward;
    pass.outputs.resize(shape.kept, {.kind = OutputKind::per_step});
    pass.step.outputs.resize(shape.kept);
    pass.closing.outputs.resize(shape.kept);
    pass.passing_rounds = 0;
    pad_circuit(pass.step, shape.backward, "backward step");
    program.backward = std::make_shared<const Program>(std::move(pass));
}

/// Room for the nets that a shape of this size usually has.
Reads usual_reads(const Shape& shape) {
    const std::size_t items = shape.activities + std::max(degree_sum(shape.step), degree_sum(shape.closing));
    return {4 * items, 4 * items};
}

}  // namespace

std::size_t lookup_count(const RoundDegrees& rounds) {
    return std::accumulate(rounds.begin(), rounds.end(), std::size_t{0},
                           [](std::size_t sum, const auto& round) { return sum + round.size(); });
}

std::size_t degree_sum(const RoundDegrees& rounds) {
    return std::accumulate(rounds.begin(), rounds.end(), std::size_t{0}, [](std::size_t sum, const auto& round) {
        return std::accumulate(round.begin(), round.end(), sum);
    });
}

std::string step_text(const Shape& shape) {
    if (shape.walk_states > 0) {
        return fmt::format("one pick among up to {} states", format_count(shape.walk_states));
    }
    return fmt::format("{} in {}", counted(lookup_count(shape.step) + lookup_count(shape.backward), "lookup"),
                       counted(shape.step.size() + shape.backward.size(), "round"));
}

bool within_limits(const Shape& shape) {
    const auto small = [](const RoundDegrees& rounds) {
        return rounds.size() <= max_shape_rounds && degree_sum(rounds) <= max_shape_degree_sum;
    };
    const auto bounded = [](const Output& output) {
        return covers({-max_output_per_step, max_output_per_step}, hull(output.step, output.closing)) &&
               output.step.width() <= max_output_per_step && output.closing.width() <= max_output_per_step;
    };
    return shape.activities <= max_shape_activities && small(shape.step) && small(shape.closing) &&
           small(shape.backward) && shape.kept <= max_shape_outputs && shape.outputs.size() <= max_shape_outputs &&
           std::ranges::all_of(shape.outputs, bounded);
}

Shape shape_of(const Program& program) {
    return {program.step.inputs - program.kept(),
            degrees_of(program.step),
            degrees_of(program.closing),
            program.outputs,
            program.backward ? degrees_of(program.backward->step) : RoundDegrees(),
            program.kept(),
            program.passing_rounds,
            program.backward ? program.backward->passing_rounds : 0,
            std::nullopt,
            program.walk ? program.walk->states : 0};
}

Shape backward_shape(const Shape& shape) {
    return {.activities = shape.activities + 1,
            .step = shape.backward,
            .outputs = std::vector(shape.kept, Output{.kind = OutputKind::per_step}),
            .passing = shape.backward_passing};
}

void validate(const Shape& shape) {
    const auto sound = [](const Output& output) {
        return output.step.contains(0) && output.closing.contains(0) && output.name.size() <= 64 &&
               (output.kind == OutputKind::tally || output.kind == OutputKind::per_step);
    };
    if (shape.activities == 0 || shape.outputs.empty() || !well_formed(shape.step) || !well_formed(shape.closing) ||
        !well_formed(shape.backward) || (shape.kept == 0 && !shape.backward.empty()) ||
        shape.passing > shape.step.size() || shape.backward_passing > shape.backward.size() ||
        !std::ranges::all_of(shape.outputs, sound) || !within_limits(shape) ||
        (shape.walk_states > 0 && shape.walk_states != walk_states_for(shape.walk_states))) {
        throw Error(ErrorCode::invalid_message,
                    "the program's shape is malformed or beyond the limits; ask the model owner for a fresh one");
    }
}

Shape covering_shape(const Shape& left, const Shape& right) {
    if (!same_ends(left, right)) {
        throw Error(
            ErrorCode::invalid_usage,
            fmt::format("nets under one shape need the same number of activities (here {} and {}), counting, beam "
                        "and disclosure, and for alignments runs of like length; give the others a shape of their own",
                        left.activities, right.activities));
    }
    Shape shape{
        left.activities, covering_rounds(left.step, right.step),         covering_rounds(left.closing, right.closing),
        left.outputs,    covering_rounds(left.backward, right.backward), std::max(left.kept, right.kept)};
    shape.walk_states =
        left.walk_states > 0 && right.walk_states > 0 ? std::max(left.walk_states, right.walk_states) : 0;
    for (std::size_t i = 0; i < shape.outputs.size(); ++i) {
        shape.outputs[i].step = hull(left.outputs[i].step, right.outputs[i].step);
        shape.outputs[i].closing = hull(left.outputs[i].closing, right.outputs[i].closing);
    }
    return shape;
}

Error misfit(std::string_view cause) {
    return {ErrorCode::invalid_model,
            fmt::format("the net does not fit the declared shape: {}; declare a shape that covers this net", cause)};
}

Program pad_to_shape(const Program& program, const Shape& shape) {
    if (const std::size_t activities = program.step.inputs - program.kept(); activities != shape.activities) {
        throw misfit(fmt::format("it has {} activities and the shape has {}", activities, shape.activities));
    }
    if (!same_ends(shape_of(program), shape)) {
        throw misfit("the shape was made for another method, counting, beam or disclosure");
    }
    for (std::size_t i = 0; i < shape.outputs.size(); ++i) {
        if (!covers(shape.outputs[i].step, program.outputs[i].step) ||
            !covers(shape.outputs[i].closing, program.outputs[i].closing)) {
            throw misfit(fmt::format("its bound on '{}' is higher", program.outputs[i].name));
        }
    }
    Program padded = program;
    padded.walk.reset();
    padded.outputs = shape.outputs;
    if (padded.backward) {
        pad_backward(padded, shape);
    }
    pad_circuit(padded.step, shape.step, "step");
    pad_circuit(padded.closing, shape.closing, "closing step");
    padded.passing_rounds = 0;
    const Reads own = most_reads(padded);
    const Reads declared = shape.reads.value_or(usual_reads(shape));
    padded.steady_reads = {std::max(own.round, declared.round), std::max(own.outputs, declared.outputs)};
    if (shape.reads && padded.steady_reads != shape.reads) {
        throw misfit("it takes more work");
    }
    return padded;
}

}  // namespace blindfit
