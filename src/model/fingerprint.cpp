#include "model/petri_net.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/sha256.hpp"

namespace blindfit {
namespace {

/// With its length first, so that no two lists of texts give the same bytes.
std::string framed(std::string_view text) {
    return fmt::format("{}:{}", text.size(), text);
}

std::string framed_set(std::vector<std::string> items) {
    std::ranges::sort(items);
    std::string all;
    for (const std::string& item : items) {
        all += framed(item);
    }
    return framed(all);
}

}  // namespace

std::string fingerprint(const PetriNet& net, std::string_view salt) {
    const auto arcs = [&](const std::vector<Arc>& list) {
        std::vector<std::string> items(list.size());
        std::ranges::transform(list, items.begin(), [&](const Arc& arc) {
            return fmt::format("{} {}", arc.weight, net.places[index_of(arc.place)].id);
        });
        return framed_set(std::move(items));
    };
    std::vector<std::string> nodes;
    nodes.reserve(net.places.size() + net.transitions.size());
    for (const Place& place : net.places) {
        nodes.push_back(fmt::format("place {} {} {}", place.initial_tokens, place.final_tokens, place.id));
    }
    for (const Transition& transition : net.transitions) {
        nodes.push_back("transition " + framed(transition.id) + arcs(transition.inputs) + arcs(transition.outputs) +
                        (transition.label ? framed(*transition.label) : ""));
    }
    return "sha256:" + sha256("blindfit net 1 " + framed(salt) + framed_set(std::move(nodes)));
}

}  // namespace blindfit
