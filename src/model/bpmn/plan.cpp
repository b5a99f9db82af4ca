#include "model/bpmn/plan.hpp"

#include <algorithm>
#include <numeric>

namespace blindfit::model::bpmn {
namespace {

bool changes_nothing(const Node& node) {
    return node.is_inert() || node.kind == Kind::exclusive;
}

bool are_one_step(const Graph& graph, const std::vector<std::size_t>& nodes) {
    return std::ranges::all_of(nodes, [&](std::size_t at) {
        const Node& node = graph.nodes[at];
        if (node.forks() || node.joins() || node.body || node.repeats.most != 1 || node.aborts() || node.leaks ||
            node.inbox || !node.sends_to.empty()) {
            return false;
        }
        const std::vector<bool> later =
            graph.reached_from(node.label ? graph.successors(at) : std::vector<std::size_t>());
        return std::ranges::none_of(nodes, [&](std::size_t other) { return later[other] && graph.nodes[other].label; });
    });
}

Handler boundary_handler(const Graph& graph, std::size_t event) {
    const std::vector<bool> after = graph.reached_from({event});
    const std::vector<bool> without = graph.reached_from(graph.starts, event);
    Handler handler;
    for (std::size_t at = 0; at < graph.nodes.size(); ++at) {
        if (after[at] && !without[at]) {
            handler.nodes.push_back(at);
        } else if (after[at] && (!changes_nothing(graph.nodes[at]) || graph.nodes[at].forks())) {
            handler.nodes.clear();
            break;
        }
    }
    handler.fires_once = graph.nodes[event].fires_once || (handler.nodes.empty() && !graph.nodes[event].inbox);
    handler.is_one_step = are_one_step(graph, handler.nodes);
    return handler;
}

GraphPlan plan_alone(const Diagram& diagram, const Graph& graph) {
    GraphPlan plan{.blocks = find_blocks(graph)};
    for (std::size_t at = 0; at < graph.nodes.size(); ++at) {
        const Node& node = graph.nodes[at];
        if (!node.reachable) {
            continue;
        }
        plan.has_inclusive_joins = plan.has_inclusive_joins || (node.kind == Kind::inclusive && node.joins());
        if (node.interrupts || node.is_thrown_to) {
            continue;
        }
        if (node.kind == Kind::boundary) {
            plan.handlers[at] = boundary_handler(graph, at);
        } else if (node.is_event_subprocess) {
            plan.handlers[at] = {{at}, node.fires_once, !node.body || is_one_step(diagram.graphs[*node.body])};
        }
    }
    return plan;
}

void find_overlaps(const Diagram& diagram, std::vector<GraphPlan>& plans) {
    for (const std::size_t pool : diagram.pools) {
        plans[pool].may_overlap = diagram.graphs[pool].starts_on_demand();
    }
    for (std::size_t outer = plans.size(); outer-- > 0;) {
        for (const Node& node : diagram.graphs[outer].nodes) {
            if (node.body &&
                (plans[outer].may_overlap || !plans[outer].blocks || (node.is_event_subprocess && !node.interrupts))) {
                plans[*node.body].may_overlap = true;
            }
        }
    }
}

bool needs_frame(const Diagram& diagram, const std::vector<GraphPlan>& plans, std::size_t graph, const Node& node) {
    const auto needs_it = [&](std::size_t event) {
        const auto handler = plans[graph].handlers.find(event);
        return (node.body && !diagram.graphs[graph].nodes[event].is_thrown_to) ||
               (handler != plans[graph].handlers.end() && handler->second.fires_once);
    };
    return std::ranges::any_of(node.boundaries, needs_it) || node.has_parallel_copies() ||
           (node.body && plans[*node.body].is_framed && diagram.graphs[*node.body].leaks);
}

}  // namespace

bool is_one_step(const Graph& graph) {
    std::vector<std::size_t> all(graph.nodes.size());
    std::iota(all.begin(), all.end(), 0);
    return (!graph.starts_together || graph.starts.size() <= 1) && graph.event_subprocesses.empty() &&
           are_one_step(graph, all);
}

std::vector<GraphPlan> plan_translation(const Diagram& diagram) {
    std::vector<GraphPlan> plans(diagram.graphs.size());
    std::ranges::transform(diagram.graphs, plans.begin(),
                           [&](const Graph& graph) { return plan_alone(diagram, graph); });
    find_overlaps(diagram, plans);
    for (std::size_t at = 0; at < plans.size(); ++at) {
        const Graph& graph = diagram.graphs[at];
        GraphPlan& plan = plans[at];
        plan.is_framed = !graph.event_subprocesses.empty() || (plan.has_inclusive_joins && plan.may_overlap);
        // Nothing waits for the end of a pool, so its branches may end as they like unless one stops the others.
        bool needs_lone_ends = std::ranges::count(diagram.pools, at) == 0;
        for (const Node& node : graph.nodes) {
            plan.framed_nodes.push_back(node.reachable && needs_frame(diagram, plans, at, node));
            plan.is_framed = plan.is_framed || (node.leaks && plan.framed_nodes.back());
            needs_lone_ends = needs_lone_ends || (node.reachable && (node.aborts() || (node.body && node.leaks)));
        }
        plan.is_framed = plan.is_framed || (needs_lone_ends && !plan.blocks && !ends_alone(graph));
    }
    return plans;
}

std::vector<Element> beyond_plain_nets(const Diagram& diagram) {
    const std::vector<GraphPlan> plans = plan_translation(diagram);
    std::vector<Element> found;
    for (std::size_t g = 0; g < plans.size(); ++g) {
        const Graph& graph = diagram.graphs[g];
        const GraphPlan& plan = plans[g];
        const std::size_t before = found.size();
        for (std::size_t at = 0; at < graph.nodes.size(); ++at) {
            const Node& node = graph.nodes[at];
            const bool stops_others = plan.is_framed && (node.aborts() || (node.body && node.leaks));
            const bool joins_freely = node.kind == Kind::inclusive && node.joins() && !plan.blocks;
            if (node.reachable && (stops_others || joins_freely || node.is_event_subprocess || node.inbox ||
                                   plan.framed_nodes[at] || plan.handlers.contains(at))) {
                found.push_back(node.element);
            }
        }
        if (plan.is_framed && found.size() == before) {
            found.push_back(graph.element);
        }
    }
    return found;
}

}  // namespace blindfit::model::bpmn
