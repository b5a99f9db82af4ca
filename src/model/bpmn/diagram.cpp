#include "model/bpmn/diagram.hpp"

#include <algorithm>

#include "core/text.hpp"

namespace blindfit::model::bpmn {

std::string drawn_name(Element element) {
    return normalise_label(attribute(element, "name"));
}

std::string describe_with_name(Element element) {
    const std::string name = drawn_name(element);
    return describe(element) + (name.empty() || name == attribute(element, "id") ? "" : " (" + quote(name) + ")");
}

std::size_t Node::count_flows(Taken taken) const {
    return std::ranges::count(outgoing, taken, &Flow::taken);
}

bool Node::aborts() const {
    return throws && cause.stops();
}

bool Node::is_inert() const {
    return (kind == Kind::event || kind == Kind::start) && !label && !inbox && sends_to.empty() && !aborts() &&
           !(throws && cause.trigger == Trigger::escalation);
}

bool Node::chooses_one() const {
    return kind == Kind::exclusive ? !outgoing.empty()
                                   : count_flows(Taken::always) == 0 && count_flows(Taken::maybe) == 1;
}

bool Node::has_parallel_copies() const {
    return body && repeats.side_by_side && repeats.fewest == repeats.most && repeats.fewest > 1 &&
           repeats.fewest <= max_parallel_instances;
}

bool Graph::starts_on_demand() const {
    return !starts_together && !starts.empty() &&
           std::ranges::all_of(starts, [&](std::size_t start) { return nodes[start].inbox.has_value(); });
}

std::vector<std::size_t> Graph::successors(std::size_t node) const {
    std::vector<std::size_t> next = nodes[node].boundaries;
    for (const Flow& flow : nodes[node].outgoing) {
        next.push_back(flow.target);
    }
    return next;
}

std::vector<bool> Graph::reached_from(std::vector<std::size_t> from, std::optional<std::size_t> avoided) const {
    std::vector<bool> reached(nodes.size());
    while (!from.empty()) {
        const std::size_t node = from.back();
        from.pop_back();
        if (!reached[node] && node != avoided) {
            reached[node] = true;
            std::ranges::copy(successors(node), std::back_inserter(from));
        }
    }
    return reached;
}

}  // namespace blindfit::model::bpmn
