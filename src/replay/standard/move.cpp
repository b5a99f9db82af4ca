#include "replay/standard/move.hpp"

#include <algorithm>
#include <map>

#include "program/logic/tracked_count.hpp"
#include "replay/standard/firing_plan.hpp"

namespace blindfit {
namespace {

/// Tokens that come to a place, or leave it, if a condition holds.
struct Change {
    Bit condition;
    Linear happens;
    int amount = 0;
};

/// For each place, its changes in order. The visible transitions exclude each other, so those with one weight act as
/// one.
std::vector<std::vector<Change>> changes_by_place(Logic& logic, const FiringPlan& plan,
                                                  const std::map<Bit, Linear>& values, std::size_t places) {
    std::vector<std::vector<Change>> changes(places);
    const auto for_each_arc = [](const Firing& firing, const auto& visit) {
        std::ranges::for_each(firing.inputs, [&](const Arc& arc) { visit(index_of(arc.place), -arc.weight); });
        std::ranges::for_each(firing.outputs, [&](const Arc& arc) { visit(index_of(arc.place), arc.weight); });
    };
    for (const PlannedFiring& planned : plan.silent) {
        for_each_arc(*planned.firing, [&](std::size_t place, int amount) {
            changes[place].push_back({planned.fires, values.at(planned.fires), amount});
        });
    }
    std::map<std::pair<std::size_t, int>, Change> visible;  // In this order, takings come before givings.
    for (const PlannedFiring& planned : plan.visible) {
        for_each_arc(*planned.firing, [&](std::size_t place, int amount) {
            Change& change = visible[{place, amount}];
            change = {logic.probe_either(change.condition, planned.fires), change.happens + values.at(planned.fires),
                      amount};
        });
    }
    for (const auto& [key, change] : visible) {
        changes[key.first].push_back(change);
    }
    return changes;
}

Tally tally(const FiringPlan& plan, const std::map<Bit, Linear>& values, int Firing::*counter) {
    Tally total;
    for (const auto& [firing, fires] : plan.visible) {
        total = {total.value + firing->*counter * values.at(fires), std::max(total.most, firing->*counter)};
    }
    for (const auto& [firing, fires] : plan.silent) {
        total += {firing->*counter * values.at(fires), firing->*counter};
    }
    return total;
}

/// The solver's examples cover a whole graph, so a place that reads little of a large one gets a graph of its own.
std::unique_ptr<Logic> logic_of_place(const Logic& logic, std::vector<Change>& changes, std::vector<Bit>& held) {
    std::vector<Bit*> bits;
    std::ranges::transform(changes, std::back_inserter(bits), [](Change& change) { return &change.condition; });
    std::ranges::transform(held, std::back_inserter(bits), [](Bit& bit) { return &bit; });
    return logic.cone_of(bits, logic.size() / 16);  // Making a larger one would cost more than a few examples.
}

/// Applies a place's changes. They are summed, and one lookup settles the total, which is right as long as no token
/// arrives while the sum is below zero. Wherever that cannot be proved, the shortfall is settled first.
void update_place(CircuitBuilder& builder, Logic& logic, const std::vector<Change>& changes,
                  const std::vector<Bit>& held, int cap, PlaceWires& place, Effects& effects) {
    TrackedCount count(logic, held);
    Linear sum = place.tokens;
    const auto table = [&](const CircuitBuilder::Function& function) {
        return builder.lookup(sum, count.range(), function);
    };
    const auto settle_shortfall = [&] {
        Linear missing = table([](int x) { return std::max(-x, 0); });
        effects.missing += {missing, std::max(-count.range().low, 0)};
        effects.lacked.push_back(table([](int x) { return x < 0 ? 1 : 0; }));
        return missing;
    };
    for (const Change& change : changes) {
        if (change.amount > 0 && logic.possible({change.condition, !count.at_least(0)})) {
            sum += settle_shortfall();
            count.clamp_at_zero();
        }
        sum += change.amount * change.happens;
        count.add_if(change.condition, change.amount);
    }
    settle_shortfall();
    if (place.most == 0) {
        return;
    }
    effects.frozen.push_back(table([&](int x) { return x > cap ? 1 : 0; }));
    effects.marked.push_back(table([](int x) { return x > 0 ? 1 : 0; }));
    place.tokens = builder.refresh(sum, count.range(), [&](int x) { return std::clamp(x, 0, cap); });
    for (int level = 0; level < std::ssize(place.at_least); ++level) {
        place.at_least[level] = builder.refresh(sum, count.range(), [&](int x) { return x > level ? 1 : 0; });
    }
}

}  // namespace

void compile_move(CircuitBuilder& builder, const ReplayNet& net, const std::vector<std::vector<Firing>>& candidates,
                  const MapperOptions& options, Budget& budget, std::vector<PlaceWires>& marking, Effects& effects) {
    Logic logic(budget);
    std::map<Bit, Linear> inputs;
    const std::vector<Bit> events = logic.one_hot(candidates.size());
    for (std::size_t event = 0; event < events.size(); ++event) {
        inputs[events[event]] = builder.input(event);
    }
    MarkingBits held;
    for (const PlaceWires& place : marking) {
        held.push_back(logic.count_up_to(place.most));
        for (std::size_t level = 0; level < place.at_least.size(); ++level) {
            inputs[held.back()[level]] = place.at_least[level];
        }
    }

    const FiringPlan plan = plan_firings(logic, net, held, events, candidates, options.stop);
    std::vector<Bit> roots;
    for (const auto* list : {&plan.silent, &plan.visible}) {
        std::ranges::transform(*list, std::back_inserter(roots), &PlannedFiring::fires);
    }
    const std::map<Bit, Linear> values = map_to_lookups(logic, roots, inputs, builder, options);

    effects.produced += tally(plan, values, &Firing::produced);
    effects.consumed += tally(plan, values, &Firing::consumed);
    effects.marked.clear();
    auto changes = changes_by_place(logic, plan, values, marking.size());
    for (std::size_t place = 0; place < marking.size(); ++place) {
        throw_if_stopped(options.stop);
        const std::unique_ptr<Logic> own =
            options.rebuilds ? logic_of_place(logic, changes[place], held[place]) : nullptr;
        update_place(builder, own ? *own : logic, changes[place], held[place], net.places[place].cap, marking[place],
                     effects);
    }
}

}  // namespace blindfit
