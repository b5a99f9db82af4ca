#include <fmt/format.h>

#include <algorithm>

#include "core/option.hpp"
#include "core/text.hpp"
#include "model/reading/draft.hpp"

namespace blindfit::model {
namespace {

/// The initial or the final marking.
struct End {
    std::string_view word;
    std::string_view lacks;
    Option option;
    int Place::*tokens;
    std::vector<Arc> Transition::*inward;   ///< Arcs that the place of this marking does not have.
    std::vector<Arc> Transition::*outward;  ///< Arcs that it does have.
};

constexpr End initial_end{
    "initial", "inputs", option::initial_marking, &Place::initial_tokens, &Transition::outputs, &Transition::inputs};
constexpr End final_end{
    "final", "outputs", option::final_marking, &Place::final_tokens, &Transition::inputs, &Transition::outputs};

Place& find_place(Draft& draft, const End& end, const std::string& key) {
    std::vector<Place>& places = draft.net.places;
    if (const auto found = std::ranges::find(places, key, &Place::id); found != places.end()) {
        return *found;
    }
    const auto named = std::ranges::count(draft.place_names, key);
    if (named == 1) {
        return places[std::ranges::find(draft.place_names, key) - draft.place_names.begin()];
    }
    std::vector<std::string> ids(places.size());
    std::ranges::transform(places, ids.begin(), &Place::id);
    draft.fail(compose("{} place is called {}; give {} one of the ids {}", named == 0 ? "no" : "more than one",
                       quote(key), end.option, quote_some(ids)));
}

std::vector<bool> places_with(const PetriNet& net, std::vector<Arc> Transition::*arcs) {
    std::vector<bool> touched(net.places.size());
    for (const Transition& transition : net.transitions) {
        for (const Arc& arc : transition.*arcs) {
            touched[index_of(arc.place)] = true;
        }
    }
    return touched;
}

void infer(Draft& draft, const End& end) {
    const std::vector<bool> inward = places_with(draft.net, end.inward);
    const std::vector<bool> outward = places_with(draft.net, end.outward);
    std::vector<std::string> candidates;
    for (std::size_t place = 0; place < inward.size(); ++place) {
        if (!inward[place] && outward[place]) {
            candidates.push_back(draft.net.places[place].id);
        }
    }
    const bool is_stated = &end == &final_end && draft.states_final_marking;
    if (candidates.empty() && is_stated) {
        draft.note("the final marking is empty, so a case is complete when no token is left");
        return;
    }
    if (candidates.size() != 1) {
        const std::string reason = candidates.empty()
                                       ? fmt::format("no connected place is without {}", end.lacks)
                                       : fmt::format("the places {} all lack {}", quote_some(candidates), end.lacks);
        draft.fail(
            compose("the net has no {} marking, and {}; give one with {} PLACE[=N]", end.word, reason, end.option));
    }
    find_place(draft, end, candidates[0]).*end.tokens = 1;
    draft.note(compose("{} {} marking; inferred one token in {}, the only place without {}{}",
                       is_stated ? "an empty" : "no", end.word, quote(candidates[0]), end.lacks,
                       is_stated ? compose("; to keep it empty, give {} PLACE=0", end.option) : ""));
}

void settle(Draft& draft, const End& end, const std::map<std::string, int>& given) {
    if (!given.empty()) {
        for (Place& place : draft.net.places) {
            place.*end.tokens = 0;
        }
        for (const auto& [key, tokens] : given) {
            find_place(draft, end, key).*end.tokens = tokens;
        }
    }
    if (std::ranges::any_of(draft.net.places, [&](const Place& place) { return place.*end.tokens != 0; })) {
        return;
    }
    if (given.empty()) {
        infer(draft, end);
    } else if (&end == &initial_end) {
        draft.fail(compose("{} puts no token in the net; give a place at least one", end.option));
    }
}

}  // namespace

void settle_markings(Draft& draft, const ModelOptions& options) {
    settle(draft, initial_end, options.initial_marking);
    settle(draft, final_end, options.final_marking);
}

}  // namespace blindfit::model
