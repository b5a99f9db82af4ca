#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

#include "engine/engine.hpp"
#include "program/shape.hpp"

namespace blindfit::bfv::samples {

/// Several rounds of lookups with shared inputs, negative coefficients, state that reads events, and both kinds of
/// output.
[[nodiscard]] Program random_program(std::mt19937& random);

/// Random functions of a few bits each, in rounds that could pass: some lookups are narrow enough, and some are not.
[[nodiscard]] Program random_gates_program(std::mt19937& random);

/// One tally, `weight` for each event of activity 0 and minus `weight` for each of activity 1. It has no lookup.
[[nodiscard]] Program counting_program(int weight);

/// Its state is the last event's activity, 1 to 3, and its tally counts repeats. Each of its two rounds has two
/// lookups.
[[nodiscard]] Program repeats_program();

/// Much like `repeats_program`, in four rounds of which three pass.
[[nodiscard]] Program passing_program();

/// Random tables on three activities. A step's entry takes two words, and so does the closing step's.
[[nodiscard]] Program random_walk(std::mt19937& random, std::uint32_t states = 32);

/// Each of these lane counts runs for 8 steps, and the last for `last_steps`.
[[nodiscard]] BatchPlan plan_of(const std::vector<std::uint32_t>& lanes, std::size_t last_steps);

/// Traces that keep to the plan, with unknown events, ongoing cases, and a few lanes left empty.
[[nodiscard]] Batch random_batch(std::mt19937& random, const BatchPlan& plan, std::size_t activities);

/// Of two passes, over two activities: for each event, whether the next one is the first activity or, after the last
/// event of a finished case, 2. The backward pass keeps that.
[[nodiscard]] Program look_ahead_program();

/// Reversed, with digits. It holds the number of later events of activity 0 less those of activity 1. Its tally counts
/// the events before which that is 0, and twice those before which it is -2.
[[nodiscard]] Program balance_program();

/// `repeats_program`, with a random walk as its referee.
[[nodiscard]] Program refereed_program(std::mt19937& random);

/// The log owner's half, under a fresh key.
[[nodiscard]] BatchResult run_batch(const Shape& shape, const Batch& batch, const Exchange& exchange);

/// Both parties.
[[nodiscard]] BatchResult run_encrypted(const Program& program, const Batch& batch, const Progress& progress = {});

}  // namespace blindfit::bfv::samples
