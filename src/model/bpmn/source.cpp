#include "model/bpmn/source.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/text.hpp"

namespace blindfit::model::bpmn {
namespace {

constexpr std::size_t max_problems_listed = 100;

std::string callee_of(Element activity) {
    const std::string reference = attribute(activity, "calledElement");
    // Camunda 8 names the process in an extension.
    return reference.empty() ? attribute(child(child(activity, "extensionElements"), "calledElement"), "processId")
                             : reference;
}

}  // namespace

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
        {"boundaryEvent", Kind::boundary},
        {"intermediateCatchEvent", Kind::event},
        {"intermediateThrowEvent", Kind::event},
        {"exclusiveGateway", Kind::exclusive},
        {"eventBasedGateway", Kind::exclusive},
        {"inclusiveGateway", Kind::inclusive},
        {"complexGateway", Kind::inclusive},  // It splits like an inclusive one, and is refused where it joins.
        {"parallelGateway", Kind::parallel},
    };
    const auto found = kinds.find(local_name(element));
    return found == kinds.end() ? std::nullopt : std::optional(found->second);
}

Source::Source(const XmlFile& file, bool visible_events) : file_(file), visible_events_(visible_events) {
    std::vector<Element> found;
    for (const Element element : children(root())) {
        by_id_.emplace(attribute(element, "id"), element);
        if (local_name(element) == "process") {
            index(element, found);
            const auto [known, is_new] = processes_by_name_.try_emplace(drawn_name(element));
            known->second = is_new ? element : Element();
        }
    }
    by_id_.erase("");
    processes_by_name_.erase("");
    for (const Element element : found) {
        members_[home_of(element)].push_back(element);
    }
}

void Source::index(Element scope, std::vector<Element>& found) {
    for (const Element element : children(scope)) {
        if (local_name(element) == "sequenceFlow") {
            found.push_back(element);
        } else if (kind_of(element)) {
            found.push_back(element);
            const std::string id = attribute(element, "id");
            by_id_.emplace(id, element);
            by_scope_and_id_.emplace(std::pair(scope, id), element);
            for (const auto& [list, side] : {std::pair("outgoing", "source"), std::pair("incoming", "target")}) {
                for (const Element flow : children(element, list)) {
                    listed_ends_.emplace(std::pair(normalise_label(text_of(flow)), side), id);
                }
            }
            index(element, found);
        }
    }
}

Element Source::home_of(Element element) const {
    const Element written_in = element.parent();
    const bool is_flow = local_name(element) == "sequenceFlow";
    const std::string anchor = is_flow ? end_of(element, "source") : attribute(element, "attachedToRef");
    const Element tied_to = by_scope_and_id_.contains({written_in, anchor}) ? Element() : find(anchor);
    if (is_flow && kind_of(tied_to) == Kind::boundary) {
        return home_of(tied_to);
    }
    if (is_flow && !tied_to) {
        const auto source = by_scope_and_id_.find({written_in, anchor});
        const bool leaves_boundary = source != by_scope_and_id_.end() && kind_of(source->second) == Kind::boundary;
        return leaves_boundary ? home_of(source->second) : written_in;
    }
    return kind_of(tied_to) ? tied_to.parent() : written_in;
}

Element Source::find(const std::string& reference) const {
    return look_up(by_id_, normalise_label(reference)).value_or(Element());
}

const std::vector<Element>& Source::members(Element scope) const {
    static const std::vector<Element> none;
    const auto found = members_.find(scope);
    return found == members_.end() ? none : found->second;
}

std::string Source::end_of(Element flow, const std::string& side) const {
    std::string id = normalise_label(attribute(flow, (side + "Ref").c_str()));
    const auto listed = listed_ends_.find({attribute(flow, "id"), side});
    return id.empty() && listed != listed_ends_.end() ? listed->second : id;
}

bool Source::has_content(Element scope) const {
    return std::ranges::any_of(members(scope), [&](Element element) {
        const std::optional<Kind> kind = kind_of(element);
        return kind == Kind::activity ||
               (visible_events_ && (kind == Kind::start || kind == Kind::event) && !drawn_name(element).empty());
    });
}

bool Source::has_body(Element scope) const {
    const auto is_flow = [](Element element) { return !kind_of(element); };
    const auto is_step = [&](Element element) {
        if (local_name(element) == "endEvent") {
            return definition_of(*this, element, "errorEventDefinition") ||
                   definition_of(*this, element, "escalationEventDefinition") ||
                   definition_of(*this, element, "cancelEventDefinition");
        }
        return !is_flow(element) && kind_of(element) != Kind::start && kind_of(element) != Kind::boundary;
    };
    return has_content(scope) ||
           (std::ranges::any_of(members(scope), is_flow) && std::ranges::any_of(members(scope), is_step));
}

Element Source::called_by(Element activity) const {
    const Element by_id = find(callee_of(activity));
    const Element process = by_id ? by_id : called_by_name(activity);
    return local_name(process) == "process" && has_body(process) ? process : Element();
}

Element Source::called_by_name(Element activity) const {
    const std::string name = normalise_label(callee_of(activity));
    const Element process = find(name) ? Element() : look_up(processes_by_name_, name).value_or(Element());
    Element outer = activity;
    while (outer && outer != process) {
        outer = outer.parent();
    }
    return outer ? Element() : process;
}

std::vector<Element> Source::nodes_within(Element scope) const {
    std::vector<Element> nodes;
    for (const Element element : children(scope)) {
        if (kind_of(element)) {
            nodes.push_back(element);
            std::ranges::copy(nodes_within(element), std::back_inserter(nodes));
        }
    }
    return nodes;
}

void Source::complain(Element where, const std::string& problem) {
    problems_.emplace_back(where, describe(where) + " " + problem);
}

void Source::refuse_if_faulty() {
    if (problems_.empty()) {
        return;
    }
    std::ranges::stable_sort(problems_, {}, [&](const auto& problem) { return file_.position_of(problem.first); });
    std::string text = problems_[0].second;
    if (problems_.size() > 1) {
        text = fmt::format("the diagram has {} problems. (1) {}", problems_.size(), text);
    }
    for (std::size_t i = 1; i < std::min(problems_.size(), max_problems_listed); ++i) {
        text += fmt::format(". ({}) Line {}: {}", i + 1, file_.line_of(problems_[i].first), problems_[i].second);
    }
    if (problems_.size() > max_problems_listed) {
        text += fmt::format(". The other {} are not listed", problems_.size() - max_problems_listed);
    }
    file_.fail(problems_[0].first, text);
}

void Source::refuse_size(Element where, const std::string& problem) const {
    file_.fail(where, problem + ", the limit; simplify or split the model", ErrorCode::limit_exceeded);
}

Element definition_of(const Source& source, Element event, std::string_view name) {
    for (const Element part : children(event)) {
        const Element definition = local_name(part) == "eventDefinitionRef" ? source.find(text_of(part)) : part;
        if (local_name(definition) == name) {
            return definition;
        }
    }
    return {};
}

}  // namespace blindfit::model::bpmn
