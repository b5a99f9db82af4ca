#include "model/bpmn/bpmn_graph.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "core/text.hpp"

namespace blindfit::model::bpmn {
namespace {

std::optional<Kind> kind_of(Element element) {
    static const std::map<std::string_view, Kind> kinds{
        {"task", Kind::activity},
        {"userTask", Kind::activity},
        {"serviceTask", Kind::activity},
        {"manualTask", Kind::activity},
        {"scriptTask", Kind::activity},
        {"sendTask", Kind::activity},
        {"receiveTask", Kind::activity},
        {"businessRuleTask", Kind::activity},
        {"callActivity", Kind::activity},
        {"subProcess", Kind::activity},
        {"adHocSubProcess", Kind::activity},
        {"transaction", Kind::activity},
        {"startEvent", Kind::start},
        {"endEvent", Kind::event},
        {"boundaryEvent", Kind::event},
        {"intermediateCatchEvent", Kind::event},
        {"intermediateThrowEvent", Kind::event},
        {"exclusiveGateway", Kind::exclusive},
        {"eventBasedGateway", Kind::exclusive},
        {"inclusiveGateway", Kind::exclusive},  // These two pass only where they neither split nor join.
        {"complexGateway", Kind::exclusive},
        {"parallelGateway", Kind::parallel},
    };
    const auto found = kinds.find(local_name(element));
    return found == kinds.end() ? std::nullopt : std::optional(found->second);
}

class GraphReader {
public:
    GraphReader(const XmlFile& file, Element scope) : file_(file), scope_(scope), nodes_(graph_.nodes) {}

    Graph read() {
        for (const Element element : children(scope_)) {
            if (const std::optional<Kind> kind = kind_of(element)) {
                add_node(element, *kind);
            }
        }
        for (const Element flow : children(scope_, "sequenceFlow")) {
            add_flow(flow);
        }
        follow_links();
        for (const Node& node : nodes_) {
            check_branching(node);
        }
        find_starts();
        require_reachable();
        return std::move(graph_);
    }

private:
    [[noreturn]] void refuse(Element element, std::string_view what, std::string_view way_out) const {
        file_.fail(element, fmt::format("{} {}, which has no exact translation to a Petri net here; {}",
                                        describe(element), what, way_out));
    }

    void check_activity(Element element) const {
        constexpr std::string_view redraw = "draw its behaviour with tasks and exclusive or parallel gateways";
        if (child(element, "multiInstanceLoopCharacteristics")) {
            refuse(element, "has a multi-instance marker", redraw);
        }
        if (!attribute(child(element, "standardLoopCharacteristics"), "loopMaximum").empty()) {
            refuse(element, "has a loop marker with a maximum", "remove the maximum, or draw each repetition");
        }
        if (is_true(attribute(element, "triggeredByEvent"))) {
            refuse(element, "is an event subprocess", redraw);
        }
        if (is_true(attribute(element, "isForCompensation"))) {
            refuse(element, "is for compensation", redraw);
        }
        if (local_name(element) == "adHocSubProcess" && has_content(element)) {
            refuse(element, "runs its content in no set order", redraw);
        }
        for (const char* quantity : {"startQuantity", "completionQuantity"}) {
            if (const std::string value = attribute(element, quantity); !value.empty() && value != "1") {
                refuse(element, fmt::format("has a {} of {}", quantity, quote(value)), "set it to 1");
            }
        }
    }

    /// Whether an event has a definition of this kind, inside it or at the top of the file.
    [[nodiscard]] bool is_defined_as(Element event, std::string_view definition) const {
        return child(event, definition) || std::ranges::any_of(children(event, "eventDefinitionRef"), [&](Element ref) {
                   const std::string id = normalise_label(text_of(ref));
                   const auto found = shared_definitions_.find(id.substr(id.find(':') + 1));
                   return found != shared_definitions_.end() && found->second == definition;
               });
    }

    void add_node(Element element, Kind kind) {
        Node node{element, file_.id_of(element), kind};
        if (!index_.emplace(node.id, nodes_.size()).second) {
            file_.fail(element, describe(element) + " has the id of an earlier element; give each its own");
        }
        if (local_name(element) == "boundaryEvent") {
            refuse(element, "is a boundary event", "draw the exception as a branch of an exclusive gateway");
        }
        if (ascii_lower(attribute(element, "eventGatewayType")) == "parallel") {
            refuse(element, "is a parallel event-based gateway", "use a parallel gateway");
        }
        if (kind == Kind::activity) {
            check_activity(element);
        }
        if (const Element loop = child(element, "standardLoopCharacteristics")) {
            node.loop = is_true(attribute(loop, "testBefore")) ? Loop::zero_or_more : Loop::one_or_more;
        }
        if (child(element, "eventDefinitionRef") && shared_definitions_.empty()) {
            for (const Element definition : children(file_.root())) {
                shared_definitions_[attribute(definition, "id")] = local_name(definition);
            }
        }
        if (local_name(element) == "endEvent") {
            const bool fails =
                is_defined_as(element, "errorEventDefinition") || is_defined_as(element, "cancelEventDefinition");
            if (fails && local_name(scope_) != "process") {
                refuse(element, "throws an error out of a subprocess", "use a plain end event and a gateway after it");
            }
            node.aborts = fails || is_defined_as(element, "terminateEventDefinition");
        }
        nodes_.push_back(std::move(node));
    }

    std::size_t end_of(Element flow, const char* side) const {
        const std::string id = normalise_label(attribute(flow, (side + std::string("Ref")).c_str()));
        if (id.empty()) {
            file_.fail(flow, fmt::format("{} has no {}; connect or remove it", describe(flow), side));
        }
        if (!index_.contains(id)) {
            file_.fail(flow,
                       fmt::format("the {} {} of {} is no task, event or gateway of {}; connect or remove the flow",
                                   side, quote(id), describe(flow), describe(scope_)));
        }
        return index_.at(id);
    }

    void connect(std::size_t source, std::size_t target, std::string id) {
        nodes_[source].outgoing.push_back({std::move(id), target});
        ++nodes_[target].incoming;
    }

    void add_flow(Element flow) {
        const std::size_t source = end_of(flow, "source");
        const std::size_t target = end_of(flow, "target");
        if (nodes_[target].kind == Kind::start || local_name(nodes_[source].element) == "endEvent") {
            file_.fail(flow,
                       describe(flow) + " enters a start event or leaves an end event; use an intermediate event");
        }
        const std::string id = attribute(flow, "id");
        if (child(flow, "conditionExpression")) {
            conditional_.emplace(nodes_[source].id, id);
        }
        connect(source, target, id.empty() ? nodes_[source].id + ">" + nodes_[target].id : id);
    }

    /// A link is a flow that is not drawn, from a throwing event to the catching one of the same name.
    void follow_links() {
        std::multimap<std::string, std::size_t> catchers;
        std::vector<std::pair<std::string, std::size_t>> throwers;
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            const Element event = nodes_[i].element;
            if (is_defined_as(event, "linkEventDefinition")) {
                const std::string link = normalise_label(attribute(child(event, "linkEventDefinition"), "name"));
                const std::string name = link.empty() ? normalise_label(attribute(event, "name")) : link;
                if (local_name(event) == "intermediateCatchEvent") {
                    catchers.emplace(name, i);
                } else {
                    throwers.emplace_back(name, i);
                }
            }
        }
        for (const auto& [name, thrower] : throwers) {
            if (catchers.count(name) != 1 || !nodes_[thrower].outgoing.empty()) {
                file_.fail(nodes_[thrower].element,
                           fmt::format("{} must lead only to one catching link event called {}; draw a flow instead",
                                       describe(nodes_[thrower].element), quote(name)));
            }
            connect(thrower, catchers.find(name)->second, nodes_[thrower].id);
        }
    }

    void check_branching(const Node& node) const {
        const std::string_view tag = local_name(node.element);
        const bool splits = node.outgoing.size() > 1;
        if ((tag == "inclusiveGateway" || tag == "complexGateway") && (splits || node.incoming > 1)) {
            refuse(node.element, tag == "inclusiveGateway" ? "is an inclusive gateway" : "is a complex gateway",
                   "draw the choices with exclusive and parallel gateways");
        }
        if (splits && node.kind != Kind::exclusive && node.kind != Kind::parallel) {
            const auto found = conditional_.find(node.id);
            const std::string flow = found != conditional_.end() ? found->second : attribute(node.element, "default");
            if (found != conditional_.end() || !flow.empty()) {
                refuse(node.element, fmt::format("has several flows out, and {} is conditional", quote(flow)),
                       "put a gateway after it");
            }
        }
    }

    /// An event or gateway without any flow is a leftover of drawing, and changes no run.
    static bool is_stray(const Node& node) {
        return node.kind != Kind::activity && node.incoming == 0 && node.outgoing.empty();
    }

    void find_starts() {
        std::vector<std::size_t> unentered;
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            const Node& node = nodes_[i];
            if (node.incoming == 0 && !is_stray(node) && !is_defined_as(node.element, "linkEventDefinition")) {
                const bool starts = node.kind == Kind::start || is_true(attribute(node.element, "instantiate"));
                (starts ? graph_.starts : unentered).push_back(i);
            }
        }
        if (std::ranges::none_of(nodes_, [](const Node& node) { return node.kind == Kind::start; }) &&
            graph_.starts.empty()) {
            graph_.starts = unentered;
            graph_.starts_together = true;
        }
    }

    void require_reachable() const {
        std::vector<bool> reached(nodes_.size());
        for (std::vector<std::size_t> pending = graph_.starts; !pending.empty();) {
            const std::size_t node = pending.back();
            pending.pop_back();
            if (!reached[node]) {
                reached[node] = true;
                for (const Flow& flow : nodes_[node].outgoing) {
                    pending.push_back(flow.target);
                }
            }
        }
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            if (!reached[i] && !is_stray(nodes_[i])) {
                file_.fail(nodes_[i].element,
                           fmt::format("no flow leads from a start event to {}; connect or remove it",
                                       describe(nodes_[i].element)));
            }
        }
    }

    const XmlFile& file_;
    Element scope_;
    Graph graph_;
    std::vector<Node>& nodes_;
    std::map<std::string, std::size_t> index_;
    std::map<std::string, std::string> conditional_;  ///< For the id of a node, a flow out of it with a condition.
    std::map<std::string, std::string_view> shared_definitions_;
};

}  // namespace

bool has_content(Element scope) {
    return std::ranges::any_of(children(scope), [](Element element) { return kind_of(element) == Kind::activity; });
}

Graph read_graph(const XmlFile& file, Element scope) {
    return GraphReader(file, scope).read();
}

}  // namespace blindfit::model::bpmn
