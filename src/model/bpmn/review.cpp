#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "core/text.hpp"
#include "model/bpmn/plan.hpp"
#include "model/bpmn/stages.hpp"

// What the user should hear about a diagram that can be read.
namespace blindfit::model::bpmn {
namespace {

constexpr std::size_t max_waiters_listed = 10;

/// The names of the nodes that pass a test, or the ids of those that have none.
template <typename Test>
std::vector<std::string> nodes_where(const Diagram& diagram, const Test& test) {
    std::vector<std::string> found;
    for (const Graph& graph : diagram.graphs) {
        for (const Node& node : graph.nodes) {
            if (test(graph, node)) {
                found.push_back(drawn_name(node.element).empty() ? node.id : drawn_name(node.element));
            }
        }
    }
    return found;
}

bool takes_all_flows(const Node& node) {
    return node.reachable && node.kind != Kind::parallel && node.forks() && node.count_flows(Taken::maybe) == 0;
}

template <typename Test>
bool meet_at(const Graph& graph, const Collisions& collisions, const Test& test) {
    for (std::size_t at = 0; at < graph.nodes.size(); ++at) {
        if (collisions.shared[at] && test(graph.nodes[at])) {
            return true;
        }
    }
    return false;
}

/// Whether a task or event always takes a flow that seems to be drawn as one of several alternatives.
bool looks_like_choice(const Graph& graph, const Node& node) {
    if (!node.reachable || node.is_gateway() || !node.forks() || node.count_flows(Taken::always) == 0) {
        return false;
    }
    const auto is_answer = [](const Flow& flow) { return flow.taken == Taken::always && flow.has_name; };
    if (std::ranges::any_of(node.outgoing, is_answer) || drawn_name(node.element).ends_with('?')) {
        return true;
    }
    const Collisions collisions = find_collisions(graph, node);
    return collisions.returns || meet_at(graph, collisions, [](const Node& met) {
               return met.kind == Kind::activity || met.kind == Kind::exclusive;
           });
}

bool lacks_join(const Graph& graph, const Node& node) {
    return node.reachable && node.is_gateway() && node.forks() &&
           meet_at(graph, find_collisions(graph, node),
                   [](const Node& met) { return met.kind == Kind::activity || met.label; });
}

/// A process may be drawn without end events, so a gateway that is its only end is meant as one.
bool is_dead_end(const Graph& graph, const Node& node) {
    return node.reachable && node.is_gateway() && node.outgoing.empty() &&
           std::ranges::any_of(graph.nodes, [&](const Node& other) {
               return &other != &node && other.outgoing.empty() && !other.is_event_subprocess;
           });
}

void note_starts(const Graph& graph, Draft& draft) {
    std::vector<std::string> ids(graph.starts.size());
    std::ranges::transform(graph.starts, ids.begin(), [&](std::size_t start) { return graph.nodes[start].id; });
    if (ids.size() > 1 && graph.starts_together) {
        draft.warn(fmt::format("there is no start event, so {} all start together", quote_some(ids)));
    } else if (ids.size() > 1) {
        draft.note(fmt::format("a case begins at just one of the start events {}", quote_some(ids)));
    }
}

void warn_of_leftovers(const Diagram& diagram, Draft& draft) {
    std::vector<std::string> ids;
    for (const Graph& graph : diagram.graphs) {
        std::ranges::for_each(graph.leftovers, [&](Element element) { ids.push_back(attribute(element, "id")); });
    }
    if (!ids.empty()) {
        draft.warn(fmt::format(
            "the flows or boundary events {} are tied to nothing, so they are skipped; connect or remove them",
            quote_some(ids)));
    }
}

void refuse_process_map(const XmlFile& file, const Diagram& diagram) {
    for (const Graph& graph : diagram.graphs) {
        for (std::size_t at = 0; at < graph.nodes.size(); ++at) {
            const Node& node = graph.nodes[at];
            if (takes_all_flows(node) && graph.reached_from(graph.successors(at))[at]) {
                file.fail(node.element,
                          fmt::format("no case can finish: {} has several flows out, which in BPMN are all taken, and "
                                      "one of them leads back to it. If they mean a choice, as in a process map, put "
                                      "an exclusive gateway after each such step",
                                      describe_with_name(node.element)));
            }
        }
    }
}

bool surely_never_finishes(const Diagram& diagram) {
    const auto stops = [](const Graph&, const Node& node) { return node.aborts() || node.is_event_subprocess; };
    return nodes_where(diagram, stops).empty() && std::ranges::any_of(diagram.pools, [&](std::size_t pool) {
               return !diagram.graphs[pool].starts_on_demand() && never_empties(diagram.graphs[pool]);
           });
}

std::string where_stuck(const std::set<std::string>& all) {
    if (all.empty()) {
        return "";
    }
    std::vector<std::string> waiters(all.begin(), all.end());
    waiters.resize(std::min(waiters.size(), max_waiters_listed));
    return fmt::format(
        ": tokens wait for ever at {}. Check that each join matches its split, and that each awaited "
        "message is sent",
        fmt::join(waiters, ", "));
}

/// Those with a transition that could fire as far as the flows go, but that are on no edge.
std::vector<std::string> idle_activities(const PetriNet& net, const Guards& guards, const Exploration& states) {
    const std::vector<std::string> activities = net.activities();
    std::set<std::string> idle;
    for (const Transition& transition : net.transitions) {
        if (transition.label && !guards.places[index_of(transition.inputs[0].place)].is_never_marked) {
            idle.insert(*transition.label);
        }
    }
    for (const MarkingNode& node : states.nodes) {
        std::ranges::for_each(node.visible,
                              [&](const Automaton::Edge& edge) { idle.erase(activities[edge.activity]); });
    }
    return {idle.begin(), idle.end()};
}

}  // namespace

void review_drawing(const Diagram& diagram, Draft& draft) {
    std::set<std::string> silent_events;
    for (auto graph = diagram.graphs.rbegin(); graph != diagram.graphs.rend(); ++graph) {
        note_starts(*graph, draft);
        for (const Node& node : graph->nodes) {
            if (node.is_event() && !node.label && node.cause.trigger != Trigger::link &&
                !drawn_name(node.element).empty()) {
                silent_events.insert(drawn_name(node.element));
            }
            if (node.label && !node.body) {
                draft.names_by_id.emplace(attribute(node.element, "id"), drawn_name(node.element));
            }
        }
    }
    draft.silent_events.assign(silent_events.begin(), silent_events.end());
    warn_of_leftovers(diagram, draft);
    note_what_is_passed_over(diagram, draft);

    const auto tell = [&](void (Draft::*say)(const Message&), std::string_view text, const auto& test) {
        if (const std::vector<std::string> names = nodes_where(diagram, test); !names.empty()) {
            (draft.*say)(fmt::format(fmt::runtime(text), quote_some(names)));
        }
    };
    tell(&Draft::warn, "the tasks {} have no name, so they are silent", [](const Graph&, const Node& node) {
        return node.kind == Kind::activity && !node.body && drawn_name(node.element).empty();
    });
    tell(&Draft::warn,
         "{} can never run, since no flow leads there from a start; connect or remove what is meant to run",
         [](const Graph&, const Node& node) { return !node.reachable && (node.kind == Kind::activity || node.label); });
    tell(&Draft::warn,
         "all the flows out of {} are taken together, as BPMN says; if a choice is meant, draw an exclusive gateway",
         [](const Graph& graph, const Node& node) { return takes_all_flows(node) && looks_like_choice(graph, node); });
    tell(&Draft::warn,
         "a flow without a condition out of {} is always taken, as BPMN says, even when one with a condition is; if a "
         "choice is meant, make it the default flow or draw an exclusive gateway",
         [](const Graph& graph, const Node& node) { return !takes_all_flows(node) && looks_like_choice(graph, node); });
    tell(&Draft::warn,
         "the branches of {} meet again without a join, so the steps after that run once for each branch, as BPMN "
         "says; if they are meant to run once, join the branches with a gateway of the kind that splits them",
         lacks_join);
    tell(&Draft::warn,
         "the startQuantity and completionQuantity of {} are assumed to be 1, which is what the drawing shows",
         [](const Graph&, const Node& node) { return node.has_quantities; });
    tell(&Draft::warn, "the count of repeats of {} is too large to follow; any number is assumed to be allowed",
         [](const Graph&, const Node& node) { return node.repeats.is_rounded; });
    tell(&Draft::warn,
         "the instances of {} may run side by side, in numbers that no net can follow; they are assumed to run one "
         "after another, so a case in which they overlap will not fit",
         [&](const Graph&, const Node& node) {
             return node.body && node.repeats.side_by_side && node.repeats.most != 1 && !node.has_parallel_copies() &&
                    !is_one_step(diagram.graphs[*node.body]);
         });
    tell(&Draft::note, "{} hold only events and gateways, so they are not activities",
         [&](const Graph&, const Node& node) {
             return node.body && !node.is_event_subprocess &&
                    std::ranges::none_of(diagram.graphs[*node.body].nodes,
                                         [](const Node& inner) { return inner.kind == Kind::activity; });
         });
    tell(&Draft::note, "the subprocesses {} have no steps inside, so each is read as one activity",
         [](const Graph&, const Node& node) {
             return !node.body && !drawn_name(node.element).empty() && child(node.element, "startEvent");
         });
    tell(&Draft::note, "the calls {} give no id of this file, so each is read as a call of the process with that name",
         [](const Graph&, const Node& node) { return node.body && node.is_matched_by_name; });
    tell(&Draft::note,
         "the link events {} match no other by the link's own name, so the name drawn beside them is used",
         [](const Graph&, const Node& node) { return !node.body && node.is_matched_by_name; });
    tell(&Draft::warn,
         "the timers {} repeat a set number of times, which is not counted; any number is assumed to be allowed",
         [](const Graph&, const Node& node) { return node.reachable && node.has_counted_cycle && !node.interrupts; });
    tell(
        &Draft::warn,
        "only an end event can throw an error, cancel or terminate, so {} are assumed to do nothing; draw an end event",
        [](const Graph&, const Node& node) {
            return node.reachable && local_name(node.element) == "intermediateThrowEvent" && node.cause.stops();
        });
    tell(&Draft::warn,
         "no flow leaves the gateways {}, so a path is assumed to end there; lead each to a step or an end event",
         is_dead_end);
    tell(&Draft::note, "the number of instances of {} is not fixed in the file; any number is allowed, even none",
         [](const Graph&, const Node& node) { return node.repeats.is_open; });
}

void review_runs(const XmlFile& file, const Diagram& diagram, const Guards& guards, const Exploration& states,
                 bool finishes, Draft& draft) {
    std::ranges::for_each(states.assumptions, [&](const std::string& text) { draft.warn(text); });
    if (states.is_complete ? !finishes : surely_never_finishes(diagram)) {
        refuse_process_map(file, diagram);
        const std::string cause = states.is_complete ? where_stuck(states.waiters) : "";
        draft.warn("no case can finish" +
                   (cause.empty() ? ": a token always stays in a loop. Give the loop a way out" : cause));
    } else if (!states.is_complete) {
        draft.note("the diagram has too many states to check that its cases can finish");
    } else if (const std::vector<std::string> idle = idle_activities(draft.net, guards, states); !idle.empty()) {
        draft.warn(
            fmt::format("{} can never run in a case that finishes{}", quote_some(idle), where_stuck(states.waiters)));
    } else if (!states.stuck_joins.empty()) {
        draft.warn("a case that takes certain paths cannot finish, and so will not fit" +
                   where_stuck(states.stuck_joins));
    }
}

}  // namespace blindfit::model::bpmn
