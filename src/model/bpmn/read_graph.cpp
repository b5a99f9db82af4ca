#include <fmt/format.h>

#include <map>

#include "core/text.hpp"
#include "model/automata/guards.hpp"
#include "model/bpmn/stages.hpp"

namespace blindfit::model::bpmn {
namespace {

class GraphReader {
public:
    GraphReader(Source& source, Element scope) : source_(source), graph_{scope}, nodes_(graph_.nodes) {}

    Graph read() {
        for (const Element element : source_.members(graph_.element)) {
            if (const std::optional<Kind> kind = kind_of(element)) {
                add_node(element, *kind);
            }
        }
        for (const Element element : source_.members(graph_.element)) {
            if (!kind_of(element)) {
                add_flow(element);
            }
        }
        follow_links();
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            settle_branching(nodes_[i]);
            if (nodes_[i].kind == Kind::boundary) {
                attach(i);
            }
        }
        find_starts();
        return std::move(graph_);
    }

private:
    void add_node(Element element, Kind kind) {
        Node node = read_node(source_, element, kind);
        if (node.id.empty()) {
            source_.complain(element, "has no id; give it one");
        } else if (!index_.emplace(node.id, nodes_.size()).second) {
            source_.complain(element, "has the id of an earlier element; give each its own");
        } else {
            nodes_.push_back(std::move(node));
        }
    }

    std::optional<std::size_t> end_of(Element flow, const std::string& side) {
        const std::string id = source_.end_of(flow, side);
        const std::optional<std::size_t> node = look_up(index_, id);
        if (id.empty()) {
            source_.complain(flow, fmt::format("has no {}; connect or remove it", side));
        } else if (!node) {
            source_.complain(flow, fmt::format("has the {} {}, which is no task, event or gateway of {}; connect or "
                                               "remove the flow",
                                               side, quote(id), describe(graph_.element)));
        }
        return node;
    }

    Flow& connect(std::size_t source, std::size_t target, std::string id) {
        return nodes_[source].outgoing.emplace_back(Flow{std::move(id), target, nodes_[target].incoming++});
    }

    void add_flow(Element element) {
        if (source_.end_of(element, "source").empty() && source_.end_of(element, "target").empty()) {
            graph_.leftovers.push_back(element);
            return;
        }
        const std::optional<std::size_t> source = end_of(element, "source");
        const std::optional<std::size_t> target = end_of(element, "target");
        if (!source || !target) {
            return;
        }
        const Node& from = nodes_[*source];
        const Node& to = nodes_[*target];
        if (to.kind == Kind::start || local_name(from.element) == "endEvent") {
            source_.complain(element, "enters a start event or leaves an end event; use an intermediate event");
        } else if (to.kind == Kind::boundary) {
            source_.complain(element, "enters a boundary event; lead it to the activity instead");
        } else if (to.is_event_subprocess || from.is_event_subprocess) {
            source_.complain(element, "enters or leaves an event subprocess, which only its event starts; remove it");
        }
        const std::string id = attribute(element, "id");
        Flow& flow = connect(*source, *target, id.empty() ? from.id + ">" + to.id : id);
        flow.has_name = !drawn_name(element).empty();
        if (!id.empty() && id == attribute(from.element, "default")) {
            flow.taken = Taken::otherwise;
        } else if (child(element, "conditionExpression") || from.kind == Kind::inclusive) {
            flow.taken = Taken::maybe;
        }
    }

    /// What a link event can be known by, from the surest: its name, the name drawn beside it, and an id.
    [[nodiscard]] std::vector<std::string> link_keys(const Node& event, bool catches) const {
        const Element link = definition_of(source_, event.element, "linkEventDefinition");
        const std::string name = drawn_name(link);
        const std::string drawn = drawn_name(event.element);
        return {name.empty() ? drawn : name, drawn,
                catches ? attribute(link, "id") : normalise_label(text_of(child(link, "target")))};
    }

    /// A link is a flow that is not drawn, from a throwing event to the catching one of the same name.
    void follow_links() {
        std::map<std::pair<std::size_t, std::string>, std::vector<std::size_t>> catchers;
        std::vector<std::size_t> throwers;
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            if (nodes_[i].cause.trigger != Trigger::link) {
                continue;
            }
            if (local_name(nodes_[i].element) != "intermediateCatchEvent") {
                throwers.push_back(i);
                continue;
            }
            const std::vector<std::string> keys = link_keys(nodes_[i], true);
            for (std::size_t k = 0; k < keys.size(); ++k) {
                if (k == 0 || !keys[k].empty()) {
                    catchers[{k, keys[k]}].push_back(i);
                }
            }
        }
        for (const std::size_t thrower : throwers) {
            const std::vector<std::string> keys = link_keys(nodes_[thrower], false);
            std::size_t k = 0;
            while (k < keys.size() && catchers[{k, keys[k]}].size() != 1) {
                ++k;
            }
            if (k < keys.size() && nodes_[thrower].outgoing.empty()) {
                connect(thrower, catchers[{k, keys[k]}][0], nodes_[thrower].id);
                nodes_[thrower].is_matched_by_name = k == 1;
            } else {
                source_.complain(nodes_[thrower].element,
                                 fmt::format("must lead only to one catching link event called {}; draw a flow instead",
                                             quote(keys[0])));
            }
        }
    }

    void settle_branching(Node& node) {
        if (local_name(node.element) == "complexGateway" && node.incoming > 1) {
            source_.complain(node.element,
                             "joins by a condition of its own, which cannot be evaluated; use an "
                             "exclusive, parallel or inclusive gateway");
        }
        if (node.kind == Kind::inclusive && node.incoming > max_inclusive_slots) {
            source_.complain(node.element,
                             fmt::format("joins more than {} flows; join them in stages", max_inclusive_slots));
        }
        if (node.kind == Kind::inclusive && node.incoming <= 1 && node.outgoing.size() <= 1) {
            node.kind = Kind::exclusive;
        }
        const bool is_plain = node.outgoing.size() == 1 || node.kind == Kind::parallel || node.kind == Kind::exclusive;
        // A default beside flows without conditions can only mean that those were left unwritten.
        const bool conditions_unwritten = node.count_flows(Taken::otherwise) > 0 && node.count_flows(Taken::maybe) == 0;
        for (Flow& flow : node.outgoing) {
            if (is_plain) {
                flow.taken = Taken::always;
            } else if (conditions_unwritten && flow.taken == Taken::always) {
                flow.taken = Taken::maybe;
            }
        }
    }

    void attach(std::size_t event) {
        const Element element = nodes_[event].element;
        const std::optional<std::size_t> host = look_up(index_, normalise_label(attribute(element, "attachedToRef")));
        if (!host && nodes_[event].outgoing.empty()) {
            graph_.leftovers.push_back(element);
        } else if (!host || nodes_[*host].kind != Kind::activity || nodes_[*host].is_event_subprocess) {
            source_.complain(element, "is attached to no task or subprocess; put it on the border of one");
        } else if (nodes_[event].cause.trigger != Trigger::compensation || !nodes_[event].outgoing.empty()) {
            nodes_[*host].boundaries.push_back(event);
        }
    }

    static bool can_start(const Node& node) {
        // An event or gateway without any flow is a leftover of drawing, and changes no run.
        const bool is_stray = node.kind != Kind::activity && node.outgoing.empty();
        return node.incoming == 0 && !is_stray && node.kind != Kind::boundary && !node.is_event_subprocess &&
               node.cause.trigger != Trigger::link;
    }

    void find_starts() {
        std::vector<std::size_t> unentered;
        for (std::size_t i = 0; i < nodes_.size(); ++i) {
            if (can_start(nodes_[i])) {
                const bool starts =
                    nodes_[i].kind == Kind::start || is_true(attribute(nodes_[i].element, "instantiate"));
                (starts ? graph_.starts : unentered).push_back(i);
            } else if (nodes_[i].is_event_subprocess) {
                graph_.event_subprocesses.push_back(i);
            }
        }
        if (graph_.starts.empty()) {
            graph_.starts = unentered;
            graph_.starts_together = true;
        }
        if (graph_.starts.empty() && graph_.event_subprocesses.empty() && source_.has_content(graph_.element)) {
            source_.complain(graph_.element, "has nowhere to start; lead a flow from a start event to its first step");
        }
    }

    Source& source_;
    Graph graph_;
    std::vector<Node>& nodes_;
    std::map<std::string, std::size_t> index_;
};

}  // namespace

Graph read_graph(Source& source, Element scope) {
    return GraphReader(source, scope).read();
}

}  // namespace blindfit::model::bpmn
