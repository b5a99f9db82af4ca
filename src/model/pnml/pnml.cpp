#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>

#include "core/option.hpp"
#include "core/text.hpp"
#include "model/pnml/pnml_values.hpp"
#include "model/reading/formats.hpp"

namespace blindfit::model {
namespace {

using pnml::describe_arc;
using pnml::property;

/// The elements of a net and of all its pages, in file order. Nets inside it are listed but not entered.
std::vector<Element> contents_of(Element net) {
    std::vector<Element> contents;
    for (const Element element : children(net)) {
        if (local_name(element) == "page") {
            std::ranges::copy(contents_of(element), std::back_inserter(contents));
        } else {
            contents.push_back(element);
        }
    }
    return contents;
}

Element choose_net(const XmlFile& file, const ModelOptions& options, Draft& draft) {
    std::vector<Element> all = children(file.root(), "net");
    std::vector<Element> nets;
    std::vector<Candidate> candidates;
    for (std::size_t i = 0; i < all.size(); ++i) {
        const Element net = all[i];
        bool has_nodes = false;
        for (const Element element : contents_of(net)) {
            has_nodes = has_nodes || local_name(element) == "place" || local_name(element) == "transition";
            if (local_name(element) == "net") {
                all.push_back(element);
            }
        }
        if (has_nodes) {
            // A WoPeD subprocess is known by its page, which has the id of the transition that it refines.
            const bool in_page = local_name(net.parent()) == "page";
            nets.push_back(net);
            candidates.push_back({attribute(in_page ? net.parent() : net, "id"), property(net, "name")});
        }
    }
    const std::size_t chosen = choose(draft, candidates, "net", options);
    if (nets.size() > 1) {
        draft.note(fmt::format("read only the net {}; a transition that stands for a subprocess is one activity",
                               quote(candidates[chosen].id)));
    }
    return nets[chosen];
}

/// The places, or the transitions, by id. References get the position of the node that they stand for.
using Index = std::map<std::string, std::size_t>;

class NetReader {
public:
    NetReader(const XmlFile& file, const ModelOptions& options, Draft& draft)
        : file_(file), options_(options), draft_(draft), net_(draft.net), counts_(file) {}

    void read(Element net) {
        std::map<std::string, std::vector<Element>> parts;
        for (const Element element : contents_of(net)) {
            const bool links = !attribute(element, "source").empty() && !attribute(element, "target").empty();
            parts[links ? "arc" : std::string(local_name(element))].push_back(element);
        }
        for (const Element place : parts["place"]) {
            read_place(place);
        }
        for (const Element transition : parts["transition"]) {
            read_transition(transition);
        }
        resolve(parts["referencePlace"], places_);
        resolve(parts["referenceTransition"], transitions_);
        std::ranges::copy(parts["finalMarkings"], std::back_inserter(parts["finalmarkings"]));
        read_final_markings(parts["finalmarkings"]);
        for (const Element arc : parts["arc"]) {
            read_arc(arc);
        }
        report();
    }

private:
    void require_room(Element element, std::size_t count, std::size_t limit) const {
        if (count >= limit) {
            file_.fail(element,
                       fmt::format("more than {} {}s, the limit; simplify or split the model", limit,
                                   printable(local_name(element))),
                       ErrorCode::limit_exceeded);
        }
    }

    [[noreturn]] void fail_twice(Element element) const {
        file_.fail(element, fmt::format("{} has the id of an earlier one; give each its own", describe(element)));
    }

    std::string add_node(Element node, Index& index, std::size_t limit) {
        require_room(node, index.size(), limit);
        pnml::require_plain_node(file_, node);
        std::string id = file_.id_of(node);
        if (!index.emplace(id, index.size()).second) {
            fail_twice(node);
        }
        return id;
    }

    void read_place(Element element) {
        Place place{add_node(element, places_, max_places)};
        place.initial_tokens = counts_.tokens(element, describe(element), property(element, "initialMarking"));
        place.final_tokens = counts_.tokens(element, describe(element), property(element, "finalMarking"));
        if (const std::string invariant = attribute(element, "invariant");
            !invariant.empty() && invariant.find("inf") == std::string::npos) {
            guarded_.push_back(place.id);
        }
        net_.places.push_back(std::move(place));
        draft_.place_names.push_back(normalise_label(property(element, "name")));
    }

    void read_transition(Element element) {
        Transition transition{add_node(element, transitions_, max_transitions)};
        if (!pnml::is_marked_silent(element)) {
            transition.label = break_lines(property(element, "name"));
        }
        if (pnml::has_guard(element)) {
            guarded_.push_back(transition.id);
        }
        net_.transitions.push_back(std::move(transition));
    }

    /// ProM 5 writes a line break as a backslash and an n.
    std::string break_lines(std::string name) {
        if (!options_.literal_labels && name.find("\\n") != std::string::npos) {
            broken_.push_back(name);
            for (std::size_t at = 0; (at = name.find("\\n", at)) != std::string::npos;) {
                name[at] = name[at + 1] = ' ';
            }
        }
        return name;
    }

    void resolve(const std::vector<Element>& references, Index& index) const {
        std::map<std::string, Element> by_id;
        for (const Element reference : references) {
            const std::string id = file_.id_of(reference);
            if (index.contains(id) || !by_id.emplace(id, reference).second) {
                fail_twice(reference);
            }
        }
        for (const Element reference : references) {
            std::set<std::string> chain;
            std::string id = file_.id_of(reference);
            for (; !index.contains(id); id = attribute(by_id[id], "ref")) {
                if (!by_id.contains(id) || !chain.insert(id).second) {
                    file_.fail(reference, fmt::format("{} leads to {}, which {}; point it at a node of its own kind",
                                                      describe(reference), quote(id),
                                                      by_id.contains(id) ? "closes a cycle" : "does not exist"));
                }
            }
            for (const std::string& link : chain) {
                index[link] = index[id];
            }
        }
    }

    /// The places with tokens.
    std::map<std::size_t, int> read_marking(Element marking) {
        std::map<std::size_t, int> tokens;
        for (const Element entry : children(marking, "place")) {
            const std::string id = attribute(entry, "idref");
            const std::string owner = "the final marking of place " + quote(id);
            const std::string text = normalise_label(pnml::value_of(entry));
            const bool is_place = places_.contains(id);
            if (!is_place || text.empty() || !tokens.emplace(places_[id], counts_.tokens(entry, owner, text)).second) {
                file_.fail(entry, compose("{} {}; correct it, or give one with {}", owner,
                                          !is_place      ? "names no place of the net"
                                          : text.empty() ? "has no number"
                                                         : "is given twice",
                                          option::final_marking));
            }
        }
        std::erase_if(tokens, [](const auto& entry) { return entry.second == 0; });
        return tokens;
    }

    void read_final_markings(const std::vector<Element>& blocks) {
        if (!options_.final_marking.empty()) {
            return;
        }
        std::map<std::size_t, int> known;
        for (std::size_t place = 0; place < net_.places.size(); ++place) {
            if (net_.places[place].final_tokens > 0) {
                known[place] = net_.places[place].final_tokens;
            }
        }
        for (const Element block : blocks) {
            for (const Element marking : children(block, "marking")) {
                const std::map<std::size_t, int> tokens = read_marking(marking);
                draft_.states_final_marking = true;
                if (known.empty()) {
                    known = tokens;
                } else if (!tokens.empty() && tokens != known) {
                    file_.fail(
                        marking,
                        compose(
                            "the net has several final markings, among them {} and {}; choose one with {} PLACE[=N]",
                            spell(known), spell(tokens), option::final_marking));
                }
            }
        }
        for (const auto& [place, tokens] : known) {
            net_.places[place].final_tokens = tokens;
        }
    }

    [[nodiscard]] std::string spell(const std::map<std::size_t, int>& marking) const {
        std::vector<std::string> entries;
        entries.reserve(marking.size());
        for (const auto& [place, tokens] : marking) {
            entries.push_back(fmt::format("{}={}", net_.places[place].id, tokens));
        }
        return "[" + quote_some(entries) + "]";
    }

    /// Whether an arc leads from a place to a transition, and not the other way.
    bool is_input(Element arc, const std::string& source, const std::string& target) const {
        for (const std::string& id : {source, target}) {
            if (!places_.contains(id) && !transitions_.contains(id)) {
                file_.fail(arc, fmt::format("{}: no place or transition has the id {}; correct or remove the arc",
                                            describe_arc(arc), quote(id)));
            }
        }
        const bool input = places_.contains(source) && transitions_.contains(target);
        const bool output = transitions_.contains(source) && places_.contains(target);
        if (input != output) {
            return input;
        }
        if (!input) {
            file_.fail(arc, fmt::format("{} joins two {}; an arc must join a place and a transition", describe_arc(arc),
                                        places_.contains(source) ? "places" : "transitions"));
        }
        // PM4Py's alpha miner calls its outer places "start" and "end", whatever the activities are called.
        const Place& place = net_.places[places_.at(source)];
        if (source != target || (place.initial_tokens > 0) == (place.final_tokens > 0)) {
            file_.fail(arc, fmt::format("{} has no clear direction, since each end is the id of both a place and a "
                                        "transition; give them different ids",
                                        describe_arc(arc)));
        }
        return place.initial_tokens > 0;
    }

    void read_arc(Element arc) {
        require_room(arc, arcs_++, max_arcs);
        pnml::require_plain_arc(file_, arc);
        const std::string source = attribute(arc, "source");
        const std::string target = attribute(arc, "target");
        const bool input = is_input(arc, source, target);
        Transition& transition = net_.transitions[transitions_.at(input ? target : source)];
        std::vector<Arc>& arcs = input ? transition.inputs : transition.outputs;
        const Arc added{static_cast<PlaceId>(places_.at(input ? source : target)), counts_.weight(arc)};
        if (const auto twin = std::ranges::find(arcs, added.place, &Arc::place); twin != arcs.end()) {
            twin->weight += added.weight;
            doubled_.push_back(source + " -> " + target);
        } else {
            arcs.push_back(added);
        }
    }

    void report() {
        if (!guarded_.empty()) {
            draft_.warn(
                fmt::format("the guards of {} are ignored; only control flow is replayed", quote_some(guarded_)));
        }
        if (!doubled_.empty()) {
            draft_.warn(fmt::format("the arcs {} are drawn more than once, so their weights were added up",
                                    quote_some(doubled_)));
        }
        if (!broken_.empty()) {
            draft_.note(compose("read \\n in {} as a line break, hence a space; keep it with {}", quote_some(broken_),
                                option::literal_labels));
        }
    }

    const XmlFile& file_;
    const ModelOptions& options_;
    Draft& draft_;
    PetriNet& net_;
    pnml::Counts counts_;
    Index places_;
    Index transitions_;
    std::size_t arcs_ = 0;
    std::vector<std::string> guarded_;
    std::vector<std::string> doubled_;
    std::vector<std::string> broken_;
};

}  // namespace

void read_pnml(const XmlFile& file, const ModelOptions& options, Draft& draft) {
    const Element net = choose_net(file, options, draft);
    const std::string type = ascii_lower(attribute(net, "type"));
    if (type.ends_with("/symmetricnet") || type.ends_with("/highlevelnet") || type.ends_with("hlpng")) {
        file.fail(net, fmt::format("the type {} is that of a high-level net, not a plain place/transition net; unfold "
                                   "it into one",
                                   quote(attribute(net, "type"))));
    }
    NetReader(file, options, draft).read(net);
}

}  // namespace blindfit::model
