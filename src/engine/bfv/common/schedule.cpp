#include "engine/bfv/common/schedule.hpp"

#include <algorithm>

#include "program/reads.hpp"

namespace blindfit::bfv {

Items::Items(std::size_t inputs, const RoundDegrees& rounds, const Digits& digits, std::size_t passing_rounds)
    : passing(passing_rounds) {
    const auto add_stage = [&](const std::vector<int>& degrees) {
        const bool round_passes = !first_source.empty() && first_source.size() <= passing;
        first_source.push_back(first_item.size());
        for (const int degree : degrees) {
            first_item.push_back(source_of.size());
            passes.push_back(round_passes && degree <= max_passing_degree);
            has_digits.push_back(degree == by_digits);
            const std::size_t items = has_digits.back() ? digits.items() : degree - (passes.back() ? 1 : 0);
            source_of.insert(source_of.end(), items, first_item.size() - 1);
        }
    };
    add_stage(std::vector<int>(inputs, 1));
    for (const std::vector<int>& degrees : rounds) {
        add_stage(degrees);
    }
    first_source.push_back(first_item.size());
    first_item.push_back(source_of.size());
}

std::vector<Schedule> Schedule::passes(const Shape& shape, const BatchPlan& plan, std::size_t steps) {
    validate(shape);
    validate(plan);
    const Digits digits(steps + shape.reach);
    std::vector<Schedule> passes;
    if (shape.kept > 0) {
        passes.push_back({backward_shape(shape), plan, digits, true});
    }
    passes.push_back({shape, plan, digits, false});
    return passes;
}

Schedule::Schedule(const Shape& shape, const BatchPlan& plan, const Digits& digits, bool keeps)
    : plan_{plan.lanes, shape.is_reversed ? std::vector(plan.running.rbegin(), plan.running.rend()) : plan.running},
      is_reversed_(shape.is_reversed),
      keeps_(keeps),
      digits_(digits),
      step_(shape.step_inputs(), shape.step, digits_, shape.passing),
      closing_(1, shape.closing, digits_),
      share_rows_(shape.outputs, plan_) {
    for (std::size_t output = 0; output < shape.outputs.size(); ++output) {
        (shape.outputs[output].kind == OutputKind::tally ? tallies_ : per_step_outputs_).push_back(output);
    }
    for (const std::uint32_t lanes : plan_.running) {
        if (!layouts_.contains(lanes)) {
            layouts_[lanes] = choose_layout(shape, lanes, digits_.items());
        }
    }
}

Turn Schedule::first() const {
    return make_turn(0, 0);
}

std::optional<Turn> Schedule::after(const Turn& turn) const {
    if (turn.last) {
        return std::nullopt;
    }
    const std::size_t stages = items_of(turn.step).rounds() + (ends_with_next_step(turn.step) ? 0 : 1);
    return turn.stage + 1 < stages ? make_turn(turn.step, turn.stage + 1) : make_turn(turn.step + 1, 0);
}

std::pair<std::size_t, std::size_t> Schedule::item_at(const Turn& turn, std::size_t position) const {
    if (position < turn.carried) {
        return {turn.step - 1, step_.size() - turn.carried + position};
    }
    return {turn.step, items_of(turn.step).start(turn.stage) + position - turn.carried};
}

/// A request begins with the items of the lookups that the reply before it has brought, if there are any.
std::size_t Schedule::downloads_behind(const Turn& before, std::size_t position) const {
    const Items& items = items_of(before.step);
    const std::size_t item = items.start(before.stage + 1) + position;
    if (before.lookups == 0 || item >= items.start(before.stage + 2)) {
        return before.downloads;
    }
    return before.layout.downloads(before.outputs + items.source_of[item] - items.first_source[before.stage + 1] + 1);
}

std::size_t Schedule::spread_of_step(std::size_t items_each) const {
    std::size_t most = 0;
    for (const Items* items : {&step_, &closing_}) {
        std::size_t spread = 1;  // The inputs may start in the middle of one.
        for (std::size_t stage = 0; stage <= items->rounds(); ++stage) {
            spread += (items->start(stage + 1) - items->start(stage) + items_each - 1) / items_each;
        }
        most = std::max(most, spread);
    }
    return most;
}

std::uint32_t Schedule::lanes_of(std::size_t step) const {
    return is_closing(step) ? plan_.lanes : plan_.running[step];
}

/// Whether the step's last powers travel with the next step's inputs, which saves a turn.
bool Schedule::ends_with_next_step(std::size_t step) const {
    return !is_closing(step) && lanes_of(step) == lanes_of(step + 1) && step_.rounds() > 0 &&
           items_of(step + 1).rounds() > 0;
}

Turn Schedule::make_turn(std::size_t step, std::size_t stage) const {
    Turn turn{layouts_.at(lanes_of(step)), step, stage};
    if (stage == 0 && step > 0) {
        if (lanes_of(step - 1) != lanes_of(step)) {
            turn.changes_layout = true;
            turn.carried = step_.lasting();
        } else if (ends_with_next_step(step - 1)) {
            turn.carried = step_.size() - step_.start(step_.rounds());
            turn.ended = step - 1;
        }
    }
    const Items& items = items_of(step);
    turn.items = turn.carried + items.start(stage + 1) - items.start(stage);
    if (stage < items.rounds()) {
        turn.lookups = items.first_source[stage + 2] - items.first_source[stage + 1];
    } else {
        turn.ended = step;
        turn.last = is_closing(step);
    }
    if (turn.ended) {
        const std::size_t ended = *turn.ended;
        turn.outputs = turn.last ? 0 : per_step_outputs_.size();
        turn.opens_tallies = turn.last || lanes_of(ended) != lanes_of(ended + 1) || share_rows_.ends_a_chunk(ended);
    }
    turn.downloads = turn.layout.downloads(turn.outputs + turn.lookups) +
                     (turn.opens_tallies ? turn.layout.downloads(tallies_.size()) : 0);
    return turn;
}

}  // namespace blindfit::bfv
