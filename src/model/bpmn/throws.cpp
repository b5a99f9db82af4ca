#include <set>

#include "model/bpmn/stages.hpp"

// Which event catches an error, a cancellation or an escalation.
namespace blindfit::model::bpmn {
namespace {

enum class Match { none, for_lack_of_better, catches_all, same_drawn_name, same_cause };

Match match_of(const Node& thrower, const Node& catcher) {
    const Cause& thrown = thrower.cause;
    const Cause& caught = catcher.cause;
    if (thrown.trigger != caught.trigger) {
        return Match::none;
    }
    if ((!caught.ref.empty() && caught.ref == thrown.ref) || (!caught.code.empty() && caught.code == thrown.code)) {
        return Match::same_cause;
    }
    // Some tools give every event an error of its own, with no code.
    if (!caught.ref.empty() && (thrown.is_sought || (!caught.code.empty() && !thrown.ref.empty()))) {
        return Match::none;
    }
    const std::string name = drawn_name(thrower.element);
    if (!name.empty() && name == drawn_name(catcher.element)) {
        return Match::same_drawn_name;
    }
    return caught.ref.empty() ? Match::catches_all : Match::for_lack_of_better;
}

void find_sought(Diagram& diagram) {
    std::set<std::string> refs;
    bool catches_escalations = false;
    for (const Graph& graph : diagram.graphs) {
        for (const Node& node : graph.nodes) {
            if (node.kind == Kind::boundary || node.is_event_subprocess) {
                refs.insert(node.cause.ref);
                catches_escalations = catches_escalations || node.cause.trigger == Trigger::escalation;
            }
        }
    }
    for (Graph& graph : diagram.graphs) {
        for (Node& node : graph.nodes) {
            node.cause.is_sought = !node.cause.ref.empty() && refs.contains(node.cause.ref);
            const Trigger trigger = node.cause.trigger;
            node.throws = node.throws && (trigger != Trigger::escalation || catches_escalations);
            node.leaks = node.throws &&
                         (trigger == Trigger::error || trigger == Trigger::cancel || trigger == Trigger::escalation);
        }
    }
}

/// Removes the throwers that these candidates catch.
void catch_among(std::set<const Node*>& throwers, Graph& graph, const std::vector<std::size_t>& candidates) {
    std::erase_if(throwers, [&](const Node* thrower) {
        const std::vector<std::size_t> catchers = catchers_of(*thrower, graph, candidates);
        for (const std::size_t catcher : catchers) {
            graph.nodes[catcher].is_thrown_to = true;
        }
        return !catchers.empty();
    });
}

}  // namespace

std::vector<std::size_t> catchers_of(const Node& thrower, const Graph& graph,
                                     const std::vector<std::size_t>& candidates) {
    std::vector<std::size_t> catchers;
    Match best = Match::for_lack_of_better;
    for (const std::size_t candidate : candidates) {
        const Match match = match_of(thrower, graph.nodes[candidate]);
        if (match > best) {
            best = match;
            catchers.clear();
        }
        if (match == best) {
            catchers.push_back(candidate);
        }
    }
    return catchers;
}

void trace_throws(Diagram& diagram) {
    find_sought(diagram);
    std::vector<std::set<const Node*>> escaping;  // For each graph.
    for (Graph& graph : diagram.graphs) {
        std::set<const Node*> all;
        for (Node& node : graph.nodes) {
            if (!node.reachable || (!node.body && !node.leaks)) {
                continue;
            }
            std::set<const Node*> throwers = node.body ? escaping[*node.body] : std::set<const Node*>{&node};
            catch_among(throwers, graph, node.boundaries);
            node.leaks = !throwers.empty();
            if (!node.is_event_subprocess) {
                catch_among(throwers, graph, graph.event_subprocesses);
            }
            all.merge(throwers);
        }
        graph.leaks = !all.empty();
        escaping.push_back(std::move(all));
    }
}

}  // namespace blindfit::model::bpmn
