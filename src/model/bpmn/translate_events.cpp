#include <fmt/format.h>

#include <algorithm>

#include "model/bpmn/stages.hpp"
#include "model/bpmn/translator.hpp"

namespace blindfit::model::bpmn {

void Translator::receive(const Node& node, Step& step) const {
    if (node.inbox) {
        step.inputs.push_back(inboxes_[*node.inbox].delivered);
    }
}

void Translator::send(const Node& node, Step& step) const {
    for (const std::size_t inbox : node.sends_to) {
        step.outputs.push_back(inboxes_[inbox].arrived);
    }
}

Guard Translator::one_at_a_time(Region region, Element what) {
    const bool is_event = local_name(what) == "boundaryEvent";
    return {.needs_empty = region,
            .assumption = fmt::format(
                "{}{} can start again before {} over; it is assumed that such runs do not overlap",
                is_event ? "the steps after " : "", describe_with_name(what), is_event ? "they are" : "it is")};
}

void Translator::add_event(Scope& scope, std::size_t node) {
    const Node& event = scope.graph.nodes[node];
    Step step{scope.id(node), {input_of(scope, node)}};
    // An event that sets off a handler by itself has had its label and its message on the way here.
    const Node& catcher =
        event.kind == Kind::start && scope.parent != nullptr ? scope.parent->graph.nodes[scope.host] : event;
    if (catcher.is_thrown_to || (catcher.kind != Kind::boundary && !catcher.is_event_subprocess)) {
        step.label = event.label;
        receive(event, step);
    }
    send(event, step);
    if (event.leaks) {
        add_throw(scope, node, std::move(step));
    } else if (event.aborts()) {
        add_stop(scope, std::move(step));
    } else {
        pass_on(scope, node, std::move(step));
    }
}

void Translator::add_stop(const Scope& scope, Step step) {
    step.outputs.insert(step.outputs.end(), scope.exit.begin(), scope.exit.end());
    if (scope.frame) {
        step.guard = Guard{.clears = scope.frame->region};
    }
    add(std::move(step));
}

void Translator::add_throw(Scope& scope, std::size_t node, Step step) {
    const Node& thrower = scope.graph.nodes[node];
    // Outwards: the event subprocesses of a scope, then the boundary events of the activity around it.
    Scope* owner = &scope;
    std::optional<Frame> emptied = scope.frame;
    std::vector<std::size_t> catchers = catchers_of(thrower, scope.graph, scope.graph.event_subprocesses);
    while (catchers.empty() && owner->parent != nullptr) {
        const std::size_t host = owner->host;
        owner = owner->parent;
        catchers = catchers_of(thrower, owner->graph, owner->graph.nodes[host].boundaries);
        emptied = owner->frames.contains(host) ? std::optional(owner->frames.at(host)) : std::nullopt;
        if (catchers.empty() && !owner->graph.nodes[host].is_event_subprocess) {
            catchers = catchers_of(thrower, owner->graph, owner->graph.event_subprocesses);
            emptied = owner->frame;
        }
    }
    if (catchers.empty()) {
        thrower.aborts() ? add_stop(*owner, std::move(step)) : pass_on(scope, node, std::move(step));
        return;
    }
    for (const std::size_t at : catchers) {
        const Node& catcher = owner->graph.nodes[at];
        Step caught = step;
        caught.id += catchers.size() > 1 ? ">" + catcher.id : "";
        caught.outputs.push_back(input_of(*owner, at));
        if (!catcher.interrupts) {
            result_.wants_states = true;
            pass_on(scope, node, std::move(caught));
            continue;
        }
        if (emptied) {
            caught.guard = Guard{.clears = emptied->region};
        }
        if (emptied && catcher.is_event_subprocess) {
            caught.outputs.push_back(emptied->running);
        }
        add(std::move(caught));
    }
}

void Translator::add_boundary(Scope& scope, std::size_t host, std::size_t event, const Places& busy) {
    const Node& node = scope.graph.nodes[event];
    Step step{"", {}, {input_of(scope, event)}, node.label};
    receive(node, step);
    if (node.interrupts && scope.frames.contains(host)) {
        step.guard = Guard{.clears = scope.frames.at(host).region};
    } else if (!node.interrupts) {
        result_.wants_states = true;
        const Handler& handler = scope.plan.handlers.at(event);
        if (!handler.nodes.empty()) {
            step.guard = one_at_a_time(scope.homes[event], node.element);
        } else if (handler.fires_once && !node.fires_once) {
            result_.assumptions.insert(
                fmt::format("{} can happen any number of times, and leads into steps that other "
                            "tokens reach too; it is assumed to happen at most once in each run "
                            "of its activity",
                            describe_with_name(node.element)));
        }
        if (handler.fires_once) {
            step.inputs.push_back(scope.due.at(event));
        } else if (!node.label && !node.inbox) {
            step = add_backlog(scope, host, event);
        }
    }
    for (std::size_t i = 0; i < busy.size(); ++i) {
        Step each = step;
        each.id = scope.id(event, i == 0 ? ":happen" : fmt::format(":happen:{}", i + 1));
        each.inputs.push_back(busy[i]);
        if (!node.interrupts) {
            each.outputs.push_back(busy[i]);
        }
        add(std::move(each));
    }
}

/// A silent event may have happened any number of times before its first run is over, so one token stands for "once or
/// more". The runs can then follow each other, even after the activity has ended.
Translator::Step Translator::add_backlog(Scope& scope, std::size_t host, std::size_t event) {
    const Region region = add_region(scope.homes[host]);
    const PlaceId backlog = add_place(scope.id(event, ":backlog"), region);
    Guard in_turn = one_at_a_time(scope.homes[event], scope.graph.nodes[event].element);
    if (scope.plan.handlers.at(event).is_one_step) {
        in_turn.assumption.clear();
    }
    add({scope.id(event, ":next"), {backlog}, {backlog, input_of(scope, event)}, {}, in_turn});
    add({scope.id(event, ":last"), {backlog}, {input_of(scope, event)}, {}, in_turn});
    return {"", {}, {backlog}, {}, Guard{.needs_empty = region}};
}

Translator::Places Translator::add_event_subprocesses(Scope& scope, const Frame& frame, Region work) {
    Places filled;
    for (const std::size_t at : scope.graph.event_subprocesses) {
        const Node& node = scope.graph.nodes[at];
        if (node.is_thrown_to) {
            continue;
        }
        // An interruption empties the frame, and so takes this token from all of them.
        const PlaceId listening = filled.emplace_back(add_place(scope.id(at, ":listening"), frame.region));
        Step step{scope.id(at, ":happen"), {listening}, {input_of(scope, at)}};
        if (node.body) {
            const Node& start = *std::ranges::find(diagram_.graphs[*node.body].nodes, Kind::start, &Node::kind);
            step.label = start.label;
            receive(start, step);
        }
        Guard guard;
        if (node.interrupts) {
            step.outputs.push_back(frame.running);
            guard.clears = frame.region;
        } else if (!node.fires_once) {
            step.outputs.push_back(listening);
            guard = one_at_a_time(scope.homes[at], node.element);
            if (scope.plan.handlers.at(at).is_one_step && !step.label) {
                guard.assumption.clear();
            }
        }
        // An event that leaves no trace may have happened earlier, so its runs can follow the last other token.
        if (node.interrupts || step.label || step.inputs.size() > 1) {
            guard.needs_token = work;
        }
        step.guard = std::move(guard);
        add(std::move(step));
    }
    return filled;
}

}  // namespace blindfit::model::bpmn
