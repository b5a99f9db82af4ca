#include <fmt/format.h>

#include <utility>

#include "model/bpmn/translator.hpp"

namespace blindfit::model::bpmn {

void Translator::add_activity(Scope& scope, std::size_t node) {
    const Node& activity = scope.graph.nodes[node];
    Places busy;
    Step leave{scope.id(node, ":leave")};
    if (scope.plan.framed_nodes[node]) {
        const Region region = add_region(scope.positions[node]);
        const Frame frame = scope.frames[node] = {region, add_place(scope.id(node, ":running"), region)};
        const PlaceId begun = add_place(scope.id(node, ":begun"), region);
        Places filled{frame.running, begun};
        for (const std::size_t event : activity.boundaries) {
            const auto handler = scope.plan.handlers.find(event);
            if (handler != scope.plan.handlers.end() && handler->second.fires_once) {
                filled.push_back(scope.due[event] = add_place(scope.id(event, ":due"), region));
            }
        }
        add({scope.id(node, ":begin"), {input_of(scope, node)}, filled, {}, one_at_a_time(region, activity.element)});
        leave.inputs = {frame.running, add_repeats(scope, node, begun, busy)};
        leave.guard = Guard{.clears = region};
        if (activity.body) {
            busy = {frame.running};
        }
    } else {
        leave.inputs = {add_repeats(scope, node, input_of(scope, node), busy)};
    }
    pass_on(scope, node, std::move(leave));
    for (const std::size_t event : activity.boundaries) {
        if (!scope.graph.nodes[event].is_thrown_to) {
            add_boundary(scope, node, event, busy);
        }
    }
}

PlaceId Translator::add_repeats(Scope& scope, std::size_t node, PlaceId before, Places& busy) {
    const Node& activity = scope.graph.nodes[node];
    const Repeats& repeats = activity.repeats;
    if (!repeats.most && repeats.fewest == 0) {
        add_instance(scope, node, scope.id(node), before, before, busy);
        return before;
    }
    const Region region = result_.guards.places[index_of(before)].region;
    const PlaceId after = add_place(scope.id(node, ":done"), region);
    result_.guards.places.back().is_passing = true;
    const auto id_of = [&](int round) { return scope.id(node, round == 1 ? "" : fmt::format(":{}", round)); };
    if (!repeats.most) {
        add_instance(scope, node, scope.id(node), before, after, busy);
        add({scope.id(node, ":again"), {after}, {before}});
    } else if (activity.has_parallel_copies()) {
        Step split{scope.id(node, ":split"), {before}};
        Step join{scope.id(node, ":join"), {}, {after}};
        for (int round = 1; round <= *repeats.most; ++round) {
            split.outputs.push_back(add_place(id_of(round) + ":ready", region));
            join.inputs.push_back(add_place(id_of(round) + ":over", region));
            add_instance(scope, node, id_of(round), split.outputs.back(), join.inputs.back(), busy);
        }
        add(std::move(split));
        add(std::move(join));
    } else {
        PlaceId from = before;
        for (int round = 1; round <= *repeats.most; ++round) {
            const PlaceId to = round == *repeats.most ? after : add_place(id_of(round + 1), region);
            if (round > repeats.fewest) {
                add({id_of(round) + ":stop", {from}, {after}});
            }
            if (round > repeats.fewest && repeats.fewest > 0) {
                // A boundary event can happen only once it is settled that this round runs.
                const PlaceId begun = add_place(id_of(round) + ":begun", region);
                add({id_of(round) + ":again", {std::exchange(from, begun)}, {begun}});
            }
            add_instance(scope, node, id_of(round), from, to, busy);
            from = to;
        }
    }
    return after;
}

void Translator::add_instance(Scope& scope, std::size_t node, const std::string& id, PlaceId from, PlaceId to,
                              Places& busy) {
    const Node& activity = scope.graph.nodes[node];
    const Region region = result_.guards.places[index_of(from)].region;
    if (activity.sends_first) {
        Step ask{id + ":ask", {from}, {add_place(id + ":asked", region)}};
        from = ask.outputs[0];
        send(activity, ask);
        add(std::move(ask));
    }
    busy.push_back(from);
    Step finish{id, {from}, {to}, activity.label};
    if (activity.body) {
        const bool has_messages = activity.inbox || !activity.sends_to.empty();
        finish.inputs = {has_messages ? add_place(id + ":finishing", region) : to};
        pending_.push_back(&scopes_.emplace_back(
            Scope{diagram_.graphs[*activity.body], plans_[*activity.body], from, finish.inputs, region, &scope, node}));
        if (!has_messages) {
            return;
        }
    }
    if (activity.inbox) {
        PlaceRole& role = result_.guards.places[index_of(finish.inputs[0])];
        role.waiter = describe_with_name(activity.element);
        role.awaits_message = true;
    }
    receive(activity, finish);
    if (!activity.sends_first) {
        send(activity, finish);
    }
    add(std::move(finish));
}

/// Its activities stay in the model, so that a log's events for them count as deviations and not as unknown.
void Translator::add_unreachable(const Node& node) {
    if (!unreachable_.insert(&node).second) {
        return;
    }
    if (node.body) {
        for (const Node& inner : diagram_.graphs[*node.body].nodes) {
            add_unreachable(inner);
        }
    } else if (node.label) {
        if (!never_) {
            never_ = add_place("(never)", 0);
            result_.guards.places.back().is_never_marked = true;
        }
        add({node.id + ":never", {*never_}, {*never_}, node.label});
    }
}

}  // namespace blindfit::model::bpmn
