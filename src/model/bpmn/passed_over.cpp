// What a diagram says beyond the order of its steps, and no check looks at.

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/text.hpp"
#include "model/bpmn/stages.hpp"

namespace blindfit::model::bpmn {
namespace {

/// By the plural of their kind.
using Names = std::map<std::string_view, std::vector<std::string>>;

/// `otherwise` stands in if no name is drawn, and the id if that is empty too.
void add(std::vector<std::string>& names, Element element, const std::string& otherwise = "") {
    const std::string name = !drawn_name(element).empty() ? drawn_name(element)
                             : !otherwise.empty()         ? otherwise
                                                          : attribute(element, "id");
    names.insert(names.end(), std::ranges::count(names, name) == 0 ? 1 : 0, name);
}

void add_lanes(Element process, Names& names) {
    std::vector<Element> sets = children(process, "laneSet");
    for (std::size_t next = 0; next < sets.size(); ++next) {
        for (const Element lane : children(sets[next], "lane")) {
            add(names["lanes"], lane);
            std::ranges::copy(children(lane, "childLaneSet"), std::back_inserter(sets));
        }
    }
}

/// People often write a condition only as the name of a flow out of a choice.
void add_conditions_of_flows(const Graph& graph, Names& names) {
    std::set<std::string> choices;
    for (const Node& node : graph.nodes) {
        if ((node.kind == Kind::exclusive || node.kind == Kind::inclusive) && node.outgoing.size() > 1) {
            choices.insert(node.id);
        }
    }
    for (const Element flow : children(graph.element, "sequenceFlow")) {
        const Element condition = child(flow, "conditionExpression");
        if (condition || (!drawn_name(flow).empty() && choices.contains(attribute(flow, "sourceRef")))) {
            add(names["conditions"], flow, normalise_label(text_of(condition)));
        }
    }
}

}  // namespace

void note_what_is_passed_over(const Diagram& diagram, Draft& draft) {
    Names names;
    for (const Graph& graph : diagram.graphs) {
        add_lanes(graph.element, names);
        add_conditions_of_flows(graph, names);
        for (const Node& node : graph.nodes) {
            if (child(node.element, "timerEventDefinition")) {
                add(names["timers"], node.element);
            }
            if (child(node.element, "conditionalEventDefinition") ||
                child(child(node.element, "standardLoopCharacteristics"), "loopCondition")) {
                add(names["conditions"], node.element);
            }
        }
    }
    std::vector<std::string> parts;
    for (const auto& [kind, own] : names) {
        parts.push_back(fmt::format("the {} {}", kind, quote_some(own, own.size())));
    }
    if (!parts.empty()) {
        draft.note(
            fmt::format("only the order of steps is checked, so these are passed over: {}", fmt::join(parts, "; ")));
    }
}

}  // namespace blindfit::model::bpmn
