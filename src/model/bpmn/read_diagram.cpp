#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "model/bpmn/stages.hpp"

namespace blindfit::model::bpmn {
namespace {

class DiagramReader {
public:
    explicit DiagramReader(Source& source) : source_(source) {}

    Diagram read(const std::vector<Element>& pools) {
        std::size_t elements = 0;
        for (const Element pool : pools) {
            diagram_.pools.push_back(*graph_of(pool, 1));
            require_small(pool, elements += sizes_[diagram_.pools.back()].elements, 1);
        }
        return std::move(diagram_);
    }

private:
    /// With every call and every counted repeat written out.
    struct Size {
        std::size_t elements = 0;
        std::size_t depth = 1;
    };

    void require_small(Element scope, std::size_t elements, std::size_t depth) const {
        if (elements > max_model_elements) {
            source_.refuse_size(scope, fmt::format("more than {} nodes and flows", max_model_elements));
        }
        if (depth > max_model_nesting) {
            source_.refuse_size(scope, fmt::format("calls are nested more than {} deep", max_model_nesting));
        }
    }

    /// Absent if the scope is still being read, and so calls itself.
    std::optional<std::size_t> graph_of(Element scope, std::size_t depth) {
        if (const auto [known, is_new] = graphs_.try_emplace(scope); !is_new) {
            return known->second;
        }
        require_small(scope, read_so_far_ += source_.members(scope).size(), depth);
        Graph graph = read_graph(source_, scope);
        Size size;
        for (Node& node : graph.nodes) {
            if (node.repeats.most > max_counted_repeats) {
                node.repeats = {std::min(node.repeats.fewest, 1), std::nullopt, node.repeats.side_by_side, true};
            }
            if (node.kind == Kind::activity) {
                read_body(node, depth);
            }
            const Size inner = node.body ? sizes_[*node.body] : Size{0, 0};
            size.elements += 1 + node.outgoing.size() + inner.elements * node.repeats.most.value_or(1);
            size.depth = std::max(size.depth, inner.depth + 1);
        }
        require_small(scope, size.elements, size.depth);
        if (depth > 1 && local_name(scope) == "process") {
            keep_plain_starts(graph);
        }
        mark_reachable(graph);
        sizes_.push_back(size);
        diagram_.graphs.push_back(std::move(graph));
        return graphs_[scope] = diagram_.graphs.size() - 1;
    }

    void read_body(Node& node, std::size_t depth) {
        const bool has_start = node.is_event_subprocess && child(node.element, "startEvent");
        const Element scope =
            has_start || source_.has_body(node.element) ? node.element : source_.called_by(node.element);
        if (!scope) {
            return;
        }
        node.body = graph_of(scope, depth + 1);
        node.label.reset();
        node.is_matched_by_name = scope == source_.called_by_name(node.element);
        if (!node.body) {
            source_.complain(node.element,
                             fmt::format("calls the {} that it is part of, and no net can count such calls; draw the "
                                         "repetition as a loop, or remove calledElement to make the call one activity",
                                         describe(scope)));
        } else if (node.is_event_subprocess) {
            take_start_event(node, diagram_.graphs[*node.body]);
        }
    }

    void take_start_event(Node& subprocess, const Graph& body) {
        const auto is_start = [](const Node& node) { return node.kind == Kind::start; };
        if (std::ranges::count_if(body.nodes, is_start) != 1) {
            source_.complain(subprocess.element, "is an event subprocess; give it exactly one start event");
            return;
        }
        const Node& start = *std::ranges::find_if(body.nodes, is_start);
        if (start.cause.trigger == Trigger::compensation) {
            source_.complain(subprocess.element,
                             "is for compensation, which has no exact translation to a Petri net "
                             "here; draw its steps on the path where the work is undone");
        }
        subprocess.cause = start.cause;
        subprocess.interrupts = start.interrupts;
        subprocess.fires_once = start.fires_once;
    }

    /// A call enters a process by its start events without a trigger, if it has any.
    static void keep_plain_starts(Graph& graph) {
        const auto has_trigger = [&](std::size_t start) { return graph.nodes[start].cause.trigger != Trigger::none; };
        if (!graph.starts_together && !std::ranges::all_of(graph.starts, has_trigger)) {
            std::erase_if(graph.starts, has_trigger);
        }
    }

    static void mark_reachable(Graph& graph) {
        std::vector<std::size_t> entries = graph.starts;
        entries.insert(entries.end(), graph.event_subprocesses.begin(), graph.event_subprocesses.end());
        const std::vector<bool> reached = graph.reached_from(entries);
        for (std::size_t i = 0; i < graph.nodes.size(); ++i) {
            graph.nodes[i].reachable = reached[i];
        }
    }

    Source& source_;
    Diagram diagram_;
    std::vector<Size> sizes_;  ///< For each graph.
    std::map<Element, std::optional<std::size_t>> graphs_;
    std::size_t read_so_far_ = 0;
};

}  // namespace

Diagram read_diagram(Source& source, const std::vector<Element>& pools) {
    return DiagramReader(source).read(pools);
}

}  // namespace blindfit::model::bpmn
