#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/text.hpp"
#include "model/bpmn/bpmn_graph.hpp"
#include "model/bpmn/final_places.hpp"
#include "model/reading/formats.hpp"
#include "model/reduce.hpp"

// The translation is the plain one, with a silent transition for every event and every branch of a gateway, and no
// output at an end. reduce() then removes most of them.
namespace blindfit::model {
namespace {

using bpmn::Graph;
using bpmn::Kind;
using bpmn::Loop;
using bpmn::Node;

/// A process or subprocess, and the places between which it runs.
struct Scope {
    Element element;
    PlaceId entry{};
    std::vector<Arc> exit;  ///< What an end produces.
};

/// Adds one graph to a net.
class GraphTranslator {
public:
    /// Subprocesses with content are left to the caller in `inner`, or become one step if that is null.
    GraphTranslator(const Graph& graph, Draft& draft, std::vector<Scope>* inner)
        : graph_(graph), draft_(draft), inner_(inner), inputs_(graph.nodes.size()) {}

    void translate(const Scope& scope) {
        std::vector<std::vector<Arc>> outputs(graph_.nodes.size());
        std::vector<Arc> all_starts;
        for (const std::size_t start : graph_.starts) {
            const Arc arc{enter(start, graph_.nodes[start].id)};
            add_arc(all_starts, arc);
            if (!graph_.starts_together) {
                add_silent(graph_.nodes[start].id + ":start", {{scope.entry}}, {arc});
            }
        }
        if (graph_.starts_together) {
            add_silent(attribute(scope.element, "id") + ":start", {{scope.entry}}, all_starts);
        }
        for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
            for (const bpmn::Flow& flow : graph_.nodes[i].outgoing) {
                outputs[i].push_back({enter(flow.target, flow.id)});
            }
        }
        for (std::size_t i = 0; i < graph_.nodes.size(); ++i) {
            if (!inputs_[i].empty()) {
                add_node(graph_.nodes[i], inputs_[i], outputs[i], scope.exit);
            }
        }
    }

private:
    /// The place where a flow's token waits. A parallel gateway needs all its flows; any one starts another node.
    PlaceId enter(std::size_t target, const std::string& flow_id) {
        const Node& node = graph_.nodes[target];
        if (node.kind == Kind::parallel || inputs_[target].empty()) {
            inputs_[target].push_back({draft_.add_place(node.kind == Kind::parallel ? flow_id : node.id)});
        }
        return inputs_[target].back().place;
    }

    void add_silent(std::string id, std::vector<Arc> inputs, std::vector<Arc> outputs) {
        draft_.net.transitions.push_back({std::move(id), std::nullopt, std::move(inputs), std::move(outputs)});
    }

    void add_node(const Node& node, const std::vector<Arc>& inputs, const std::vector<Arc>& flows,
                  const std::vector<Arc>& exit) {
        if (node.kind == Kind::exclusive && !flows.empty()) {
            for (std::size_t i = 0; i < flows.size(); ++i) {
                add_silent(node.outgoing[i].id, inputs, {flows[i]});
            }
            return;
        }
        std::vector<Arc> outputs;
        for (const Arc& arc : flows.empty() ? exit : flows) {
            add_arc(outputs, arc);
        }
        if (node.kind != Kind::activity) {
            add_silent(node.id, inputs, outputs);
            return;
        }
        const PlaceId before = inputs[0].place;
        const PlaceId after = node.loop == Loop::zero_or_more ? before : draft_.add_place(node.id + ":done");
        if (inner_ != nullptr && bpmn::has_content(node.element)) {
            inner_->push_back({node.element, before, {{after}}});
        } else {
            draft_.net.transitions.push_back({node.id, attribute(node.element, "name"), {{before}}, {{after}}});
        }
        if (node.loop == Loop::one_or_more) {
            add_silent(node.id + ":again", {{after}}, {{before}});
        }
        add_silent(node.id + ":leave", {{after}}, outputs);
    }

    const Graph& graph_;
    Draft& draft_;
    std::vector<Scope>* inner_;
    std::vector<std::vector<Arc>> inputs_;
};

Scope start_in(Draft& draft, Element element) {
    const PlaceId start = draft.add_place("(start)");
    draft.net.places.back().initial_tokens = 1;
    return {element, start};
}

/// The end of a subprocess must wait for other branches, and a terminating end must stop them. Both are plain ends
/// if no other branch can be running then.
void require_lone_ends(const XmlFile& file, Element scope, const Graph& graph) {
    const auto aborting = std::ranges::find_if(graph.nodes, [](const Node& n) { return n.aborts && n.incoming > 0; });
    const bool is_process = local_name(scope) == "process";
    if (is_process && aborting == graph.nodes.end()) {
        return;
    }
    Draft alone;
    GraphTranslator(graph, alone, nullptr).translate(start_in(alone, scope));
    if (!ends_alone(std::move(alone.net))) {
        const Element culprit = is_process ? aborting->element : scope;
        file.fail(culprit, fmt::format("{} {} while parallel branches may still run, which has no exact translation to "
                                       "a Petri net here; join the branches before the end",
                                       describe(culprit), is_process ? "terminates the process" : "can reach an end"));
    }
}

Element choose_process(const XmlFile& file, const ModelOptions& options, Draft& draft) {
    std::map<std::string, std::string> pool_names;
    bool has_messages = false;
    for (const Element collaboration : children(file.root(), "collaboration")) {
        has_messages = has_messages || child(collaboration, "messageFlow");
        for (const Element pool : children(collaboration, "participant")) {
            const std::string process = attribute(pool, "processRef");
            pool_names[process.substr(process.find(':') + 1)] = attribute(pool, "name");
        }
    }
    std::vector<Element> processes = children(file.root(), "process");
    std::erase_if(processes, [](Element process) { return !bpmn::has_content(process); });
    std::vector<Candidate> candidates;
    for (const Element process : processes) {
        const std::string id = attribute(process, "id");
        const std::string name = attribute(process, "name");
        // Users see the name of the pool, but may give that of the process.
        candidates.push_back({id, pool_names[id].empty() || options.net == name ? name : pool_names[id]});
    }
    const Element process = processes[choose(draft, candidates, "process", options)];
    if (has_messages) {
        draft.note(
            fmt::format("message flows are ignored; only the control flow of {} is replayed", describe(process)));
    }
    return process;
}

/// Finds what is wrong or worth a word in the activities of all graphs.
class ActivityReview {
public:
    explicit ActivityReview(const XmlFile& file) : file_(file) {
        for (const Element process : children(file.root(), "process")) {
            if (bpmn::has_content(process) && !attribute(process, "id").empty()) {
                processes_.insert(attribute(process, "id"));
            }
        }
    }

    void add(Element scope, const Graph& graph) {
        for (const Node& node : graph.nodes) {
            elements_ += 1 + node.outgoing.size();
            const std::string called = attribute(node.element, "calledElement");
            if (processes_.contains(called.substr(called.find(':') + 1))) {
                file_.fail(node.element, fmt::format("{} calls the process {} of this file; draw that as a subprocess, "
                                                     "or remove calledElement to make the call one activity",
                                                     describe(node.element), quote(called)));
            }
            if (node.kind == Kind::activity && !bpmn::has_content(node.element) &&
                normalise_label(attribute(node.element, "name")).empty()) {
                nameless_.push_back(node.id);
            }
        }
        if (elements_ > max_model_elements) {
            file_.fail(
                scope,
                fmt::format("more than {} nodes and flows, the limit; simplify or split the model", max_model_elements),
                ErrorCode::limit_exceeded);
        }
    }

    void report(Draft& draft) const {
        if (!nameless_.empty()) {
            draft.warn(fmt::format("the tasks {} have no name, so they are silent", quote_some(nameless_)));
        }
    }

private:
    const XmlFile& file_;
    std::set<std::string> processes_;
    std::vector<std::string> nameless_;
    std::size_t elements_ = 0;
};

void note_starts(Draft& draft, const Graph& graph) {
    std::vector<std::string> ids(graph.starts.size());
    std::ranges::transform(graph.starts, ids.begin(), [&](std::size_t start) { return graph.nodes[start].id; });
    if (ids.size() > 1 && graph.starts_together) {
        draft.warn(fmt::format("there is no start event, so {} all start together", quote_some(ids)));
    } else if (ids.size() > 1) {
        draft.note(fmt::format("a case begins at just one of the start events {}", quote_some(ids)));
    }
}

}  // namespace

void read_bpmn(const XmlFile& file, const ModelOptions& options, Draft& draft) {
    std::vector<Scope> pending{start_in(draft, choose_process(file, options, draft))};
    ActivityReview review(file);
    while (!pending.empty()) {
        const Scope scope = std::move(pending.back());
        pending.pop_back();
        const Graph graph = bpmn::read_graph(file, scope.element);
        review.add(scope.element, graph);
        require_lone_ends(file, scope.element, graph);
        note_starts(draft, graph);
        GraphTranslator(graph, draft, &pending).translate(scope);
    }
    review.report(draft);
}

}  // namespace blindfit::model
