#include "model/petri_net.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "blindfit/error.hpp"
#include "core/text.hpp"

namespace blindfit {
namespace {

void require_at_most(std::size_t count, std::size_t limit, std::string_view what, const std::string& name) {
    if (count > limit) {
        throw Error(ErrorCode::limit_exceeded,
                    fmt::format("{}: {} {}, but the limit is {}; simplify or split the model", printable(name), count,
                                what, limit));
    }
}

void validate_arcs(const PetriNet& net, const Transition& transition, const std::vector<Arc>& arcs,
                   const std::string& name) {
    std::set<PlaceId> seen;
    for (const Arc& arc : arcs) {
        if (index_of(arc.place) >= net.places.size() || arc.weight < 1 || !seen.insert(arc.place).second) {
            throw Error(ErrorCode::invalid_model,
                        fmt::format("{}: transition {} has an arc that is repeated, has no place or weighs less than "
                                    "1; correct the arc",
                                    printable(name), quote(transition.id)));
        }
        require_at_most(arc.weight, max_tokens, "tokens on an arc of transition " + quote(transition.id), name);
    }
}

}  // namespace

std::vector<std::string> PetriNet::activities() const {
    std::set<std::string> labels;
    for (const Transition& transition : transitions) {
        if (transition.label) {
            labels.insert(*transition.label);
        }
    }
    return {labels.begin(), labels.end()};
}

void validate(const PetriNet& net, const std::string& name) {
    require_at_most(net.places.size(), max_places, "places", name);
    require_at_most(net.transitions.size(), max_transitions, "transitions", name);
    std::size_t arcs = 0;
    for (const Transition& transition : net.transitions) {
        validate_arcs(net, transition, transition.inputs, name);
        validate_arcs(net, transition, transition.outputs, name);
        arcs += transition.inputs.size() + transition.outputs.size();
    }
    require_at_most(arcs, max_arcs, "arcs", name);
    for (const Place& place : net.places) {
        if (place.initial_tokens < 0 || place.final_tokens < 0) {
            throw Error(ErrorCode::invalid_model,
                        fmt::format("{}: place {} has a negative number of tokens; correct it", printable(name),
                                    quote(place.id)));
        }
        require_at_most(std::max(place.initial_tokens, place.final_tokens), max_tokens,
                        "tokens in place " + quote(place.id), name);
    }
    if (net.activities().empty()) {
        throw Error(ErrorCode::invalid_model,
                    fmt::format("{}: the net has no visible transition; label its activities", printable(name)));
    }
}

}  // namespace blindfit
