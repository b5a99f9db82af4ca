#include "program/shape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "blindfit/error.hpp"
#include "core/wording.hpp"
#include "program/output_names.hpp"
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
        return !round.empty() && std::ranges::is_sorted(round) && round.front() >= 1 && round.back() <= by_digits;
    });
}

}  // namespace

std::size_t lookup_count(const RoundDegrees& rounds) {
    return std::accumulate(rounds.begin(), rounds.end(), std::size_t{0},
                           [](std::size_t sum, const auto& round) { return sum + round.size(); });
}

std::size_t degree_sum(const RoundDegrees& rounds) {
    return std::accumulate(rounds.begin(), rounds.end(), std::size_t{0}, [](std::size_t sum, const auto& round) {
        return std::accumulate(round.begin(), round.end(), sum, [](std::size_t items, int degree) {
            return items + (degree == by_digits ? usual_digit_items : degree);
        });
    });
}

std::string step_text(const Shape& shape) {
    if (shape.walk_states > 0) {
        return fmt::format("one pick among up to {} states", format_count(shape.walk_states));
    }
    return fmt::format("{} in {}{}", counted(lookup_count(shape.step) + lookup_count(shape.backward), "lookup"),
                       counted(shape.step.size() + shape.backward.size(), "round"),
                       shape.referee_states > 0 ? ", and " + step_text(referee_shape(shape)) : "");
}

bool within_limits(const Shape& shape) {
    const auto small = [](const RoundDegrees& rounds) {
        return rounds.size() <= max_shape_rounds && degree_sum(rounds) <= max_shape_degree_sum;
    };
    const auto bounded = [](const Output& output) {
        return Range{-max_output_per_step, max_output_per_step}.covers(hull(output.step, output.closing)) &&
               output.step.width() <= max_output_per_step && output.closing.width() <= max_output_per_step;
    };
    return shape.activities <= max_shape_activities && small(shape.step) && small(shape.closing) &&
           small(shape.backward) && shape.kept <= max_shape_outputs && shape.outputs.size() <= max_shape_outputs &&
           shape.reach <= max_shape_reach && std::ranges::all_of(shape.outputs, bounded);
}

Shape shape_of(const Program& program) {
    return {program.activities(),
            degrees_of(program.step),
            degrees_of(program.closing),
            program.outputs,
            program.backward ? degrees_of(program.backward->step) : RoundDegrees(),
            program.kept(),
            program.passing_rounds,
            program.backward ? program.backward->passing_rounds : 0,
            std::nullopt,
            program.walk ? program.walk->states : 0,
            program.is_reversed,
            program.reach,
            program.referee ? program.referee->walk->states : 0};
}

Shape backward_shape(const Shape& shape) {
    return {.activities = shape.activities,
            .step = shape.backward,
            .outputs = std::vector(shape.kept, Output{.kind = OutputKind::per_step}),
            .passing = shape.backward_passing,
            .is_reversed = true,
            .reach = shape.reach};
}

Shape referee_shape(const Shape& shape) {
    return {.activities = shape.activities,
            .outputs = {{std::string(output_name::deviated), OutputKind::tally, {}, {0, 1}}},
            .walk_states = shape.referee_states};
}

Shape circuits_of(Shape shape) {
    shape.referee_states = 0;
    return shape;
}

void validate(const Shape& shape) {
    const auto sound = [](const Output& output) {
        return output.step.contains(0) && output.closing.contains(0) && output.name.size() <= 64 &&
               (output.kind == OutputKind::tally || output.kind == OutputKind::per_step);
    };
    const auto is_a_walk = [](std::size_t states) { return states == 0 || states == walk_states_for(states); };
    const bool has_only_tallies = std::ranges::count(shape.outputs, OutputKind::per_step, &Output::kind) == 0;
    if (shape.activities == 0 || shape.outputs.empty() || !well_formed(shape.step) || !well_formed(shape.closing) ||
        !well_formed(shape.backward) || (shape.kept == 0 && !shape.backward.empty()) ||
        shape.passing > shape.step.size() || shape.backward_passing > shape.backward.size() ||
        !std::ranges::all_of(shape.outputs, sound) || !within_limits(shape) || !is_a_walk(shape.walk_states) ||
        !is_a_walk(shape.referee_states) || (shape.is_reversed && (shape.kept > 0 || !has_only_tallies))) {
        throw Error(ErrorCode::invalid_message,
                    "the program's shape is malformed or beyond the limits; ask the model owner for a fresh one");
    }
}

}  // namespace blindfit
