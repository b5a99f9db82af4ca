// Shapes that cover several programs, and the padding of a program to one.

#include <fmt/format.h>

#include <algorithm>

#include "program/reads.hpp"
#include "program/shape.hpp"

namespace blindfit {
namespace {

bool same_name(const Output& left, const Output& right) {
    return left.name == right.name && left.kind == right.kind;
}

bool same_ends(const Shape& left, const Shape& right) {
    return left.activities == right.activities && (left.kept == 0) == (right.kept == 0) &&
           left.is_reversed == right.is_reversed && std::ranges::equal(left.outputs, right.outputs, same_name);
}

/// Makes each list as long as in `longer`, and gives the positions of the new outputs in rising order.
std::vector<std::size_t> lengthen_lists(std::vector<Output>& outputs, const std::vector<Output>& longer) {
    std::vector<std::size_t> added;
    auto other = longer.begin();
    for (std::size_t at = 0; at < outputs.size(); ++at) {
        other += other != longer.end() && same_name(*other, outputs[at]) ? 1 : 0;
        const bool ends_list = at + 1 == outputs.size() || !same_name(outputs[at], outputs[at + 1]);
        if (ends_list && other != longer.end() && same_name(*other, outputs[at])) {
            outputs.insert(outputs.begin() + at + 1, *other);
            added.push_back(at + 1);
        }
    }
    return added;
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
           std::equal(round.rbegin(), round.rend(), degrees.rbegin(), [](const Lookup& lookup, int degree) {
               return lookup.degree == degree || (lookup.degree < degree && degree != by_digits);
           });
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
                while (degrees[i] != by_digits && std::ssize(table) <= degrees[i]) {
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

Shape covering_shape(const Shape& left, const Shape& right) {
    Shape shape = left;
    Shape other = right;
    if (left.kept > 0) {
        lengthen_lists(shape.outputs, right.outputs);
        lengthen_lists(other.outputs, shape.outputs);
    }
    if (!same_ends(shape, other)) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("nets under one shape need the same number of activities (here {} and {}), counting "
                                "and disclosure; give the others a shape of their own",
                                left.activities, right.activities));
    }
    const auto if_both = [](std::size_t a, std::size_t b) { return a > 0 && b > 0 ? std::max(a, b) : 0; };
    shape.step = covering_rounds(left.step, right.step);
    shape.closing = covering_rounds(left.closing, right.closing);
    shape.backward = covering_rounds(left.backward, right.backward);
    shape.kept = std::max(left.kept, right.kept);
    shape.passing = shape.backward_passing = 0;
    shape.reads.reset();
    shape.walk_states = if_both(left.walk_states, right.walk_states);
    shape.reach = std::max(left.reach, right.reach);
    shape.referee_states = if_both(left.referee_states, right.referee_states);
    for (std::size_t i = 0; i < shape.outputs.size(); ++i) {
        shape.outputs[i].step = hull(shape.outputs[i].step, other.outputs[i].step);
        shape.outputs[i].closing = hull(shape.outputs[i].closing, other.outputs[i].closing);
    }
    return shape;
}

Misfit misfit(std::string_view cause) {
    return {ErrorCode::invalid_model, fmt::format("the net does not fit the declared shape: {}", cause)};
}

Program pad_to_shape(const Program& program, const Shape& shape) {
    if (program.activities() != shape.activities) {
        throw misfit(fmt::format("it has {} activities and the shape has {}", program.activities(), shape.activities));
    }
    Program padded = program;
    for (const std::size_t at : lengthen_lists(padded.outputs, program.backward ? shape.outputs : program.outputs)) {
        padded.step.outputs.emplace(padded.step.outputs.begin() + at);
        padded.closing.outputs.emplace(padded.closing.outputs.begin() + at);
    }
    if (!same_ends(shape_of(padded), shape)) {
        throw misfit(program.backward && shape.kept > 0
                         ? "it can skip more steps in a row"
                         : "the shape was made for another method, counting or disclosure");
    }
    for (std::size_t i = 0; i < shape.outputs.size(); ++i) {
        if (!shape.outputs[i].step.covers(padded.outputs[i].step) ||
            !shape.outputs[i].closing.covers(padded.outputs[i].closing)) {
            throw misfit(fmt::format("its bound on '{}' is higher", padded.outputs[i].name));
        }
    }
    if (program.reach > shape.reach) {
        throw misfit("its runs are longer");
    }
    padded.reach = shape.reach;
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
