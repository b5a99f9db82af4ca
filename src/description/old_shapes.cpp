#include "description/old_shapes.hpp"

#include <algorithm>
#include <bit>

#include "description/alignment_outputs.hpp"

namespace blindfit {
namespace {

/// So many lookups of each degree, which must rise.
std::vector<int> round_of(std::initializer_list<std::pair<std::size_t, int>> lookups) {
    std::vector<int> degrees;
    for (const auto& [count, degree] : lookups) {
        degrees.insert(degrees.end(), count, degree);
    }
    return degrees;
}

}  // namespace

Shape converted_alignment_shape(const Shape& old) {
    if (old.kept == 0) {  // A verdict's circuits, whose degrees sum to more than the states of any net that fits.
        constexpr std::size_t most_states = 1000;
        Shape shape = old;
        shape.walk_states = walk_states_for(std::min(degree_sum(old.step), most_states) + 1);
        return shape;
    }
    // The first round of the backward pass has the products, and a later one a lookup for each state and rank.
    std::size_t states = 1;
    for (std::size_t round = 1; round < old.backward.size(); ++round) {
        states = std::max(states, old.backward[round].size());
    }
    const std::size_t products = (old.backward.empty() ? 0 : old.backward.front().size()) + states;
    const std::size_t longest_way = std::min<std::size_t>(states, std::max(old.outputs.front().closing.high, 1));
    const std::size_t activities = old.activities;
    const bool gives_moves = std::ranges::count(old.outputs, OutputKind::per_step, &Output::kind) > 0;

    Shape shape{.activities = activities,
                .reads = Reads{4 * (products + states) * (activities + 16), 64 * (states + activities)},
                .reach = std::min(std::bit_ceil(2 * longest_way + 8), max_shape_reach),
                .is_converted = true};
    const RoundDegrees backward{round_of({{products, 2}}), round_of({{states, by_digits}}),
                                round_of({{(gives_moves ? 3 : 2) * states, digit_count}}),
                                round_of({{states, 2}, {states / 2 + 4, 4}})};
    if (!gives_moves) {
        shape.step = backward;
        shape.outputs = cost_outputs(shape.reach);
        shape.is_reversed = true;
        return shape;
    }
    // Each alternative to a skipped step takes two digits.
    const std::size_t words = ListCode(activities).outputs_for(std::max(longest_way + 4, 2 * activities));
    const std::size_t selected = selected_words(words);
    const std::size_t blocks = states / 16 + 1;
    shape.backward = backward;
    shape.kept = old.kept + 2;
    shape.outputs = move_outputs(activities, shape.reach, words + selected, words);
    const auto later_round = [&](std::size_t heads) {
        return round_of({{4 * (selected + blocks + 3) + heads, 2}, {2 * blocks + 2, 16}, {2, 64}});
    };
    shape.step = {round_of({{2 * shape.kept + 2 * activities * (selected + 3), 2}, {4, 64}}), later_round(0)};
    shape.step.resize(6, later_round(words * words / selected));
    shape.closing = {round_of({{shape.outputs.size(), 2}})};
    shape.reads->round += 2 * activities * (selected + 3) * (states + 16);
    shape.reads->outputs += 4 * degree_sum({shape.step[0]}) + 4 * shape.outputs.size() * (states + 16);
    return shape;
}

}  // namespace blindfit
