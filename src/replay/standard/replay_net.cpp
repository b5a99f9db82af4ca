#include "replay/standard/replay_net.hpp"

#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "replay/token_caps.hpp"

namespace blindfit {
namespace {

Firing firing_of(const Transition& transition) {
    Firing firing{transition.inputs, transition.outputs};
    for (const Arc& arc : firing.inputs) {
        firing.consumed += arc.weight;
    }
    for (const Arc& arc : firing.outputs) {
        firing.produced += arc.weight;
    }
    return firing;
}

/// A file's order of transitions and arcs must not change a result.
PetriNet in_natural_order(PetriNet net) {
    std::ranges::stable_sort(net.transitions, natural_less, &Transition::id);
    for (Transition& transition : net.transitions) {
        for (auto* arcs : {&transition.inputs, &transition.outputs}) {
            std::ranges::sort(*arcs, natural_less,
                              [&](const Arc& arc) -> std::string_view { return net.places[index_of(arc.place)].id; });
        }
    }
    return net;
}

/// Rewrites each group of transitions that differ only in their outputs. Returns what each new place is shown as.
std::vector<PlaceId> postpone_choices(PetriNet& net) {
    std::vector<Transition> kept;
    std::map<std::pair<std::string, std::vector<Arc>>, std::size_t> first_alike;
    std::map<std::size_t, std::vector<Transition>> rivals;
    for (Transition& transition : net.transitions) {
        if (transition.label && !transition.outputs.empty()) {
            const auto [first, is_new] = first_alike.try_emplace({*transition.label, transition.inputs}, kept.size());
            if (!is_new) {
                if (transition.outputs != kept[first->second].outputs) {
                    rivals[first->second].push_back(std::move(transition));
                }
                continue;
            }
        }
        kept.push_back(std::move(transition));
    }
    std::vector<PlaceId> shown_as;
    for (auto& [first, branches] : rivals) {
        const Arc undecided{static_cast<PlaceId>(net.places.size())};
        net.places.push_back({.id = "after " + kept[first].id});
        shown_as.push_back(kept[first].outputs.front().place);
        branches.insert(branches.begin(), kept[first]);
        kept[first].outputs = {undecided};
        for (const Transition& branch : branches) {
            kept.push_back({branch.id, std::nullopt, {undecided}, branch.outputs});
        }
    }
    net.transitions = std::move(kept);
    return shown_as;
}

/// All transitions in reverse post-order of a depth-first search from the initial marking, so that each comes after
/// those that feed it, loops aside. Of rivals, one with more outputs, then a lower id, is visited last and so comes
/// first.
std::vector<std::size_t> flow_order(const PetriNet& net) {
    const std::size_t count = net.transitions.size();
    std::vector<std::vector<std::size_t>> takers(net.places.size());
    for (std::size_t i = 0; i < count; ++i) {
        for (const Arc& arc : net.transitions[i].inputs) {
            takers[index_of(arc.place)].push_back(i);
        }
    }
    const auto visit_first = [&](std::size_t a, std::size_t b) {
        return std::pair(net.transitions[a].outputs.size(), b) < std::pair(net.transitions[b].outputs.size(), a);
    };
    std::vector<bool> seen(count);
    std::vector<std::size_t> finished;
    // The recursion is no deeper than max_transitions.
    const auto visit = [&](const auto& self, std::vector<std::size_t> rivals) -> void {
        std::ranges::sort(rivals, visit_first);
        for (const std::size_t transition : rivals) {
            if (!seen[transition]) {
                seen[transition] = true;
                std::vector<std::size_t> next;
                for (const Arc& arc : net.transitions[transition].outputs) {
                    next.insert(next.end(), takers[index_of(arc.place)].begin(), takers[index_of(arc.place)].end());
                }
                self(self, std::move(next));
                finished.push_back(transition);
            }
        }
    };
    std::vector<std::size_t> starts;
    for (std::size_t place = 0; place < net.places.size(); ++place) {
        if (net.places[place].initial_tokens > 0) {
            starts.insert(starts.end(), takers[place].begin(), takers[place].end());
        }
    }
    visit(visit, starts);
    std::ranges::reverse(finished);
    for (std::size_t i = 0; i < count; ++i) {
        if (!seen[i]) {
            finished.push_back(i);
        }
    }
    return finished;
}

std::vector<Firing> closing_firings(const PetriNet& net) {
    std::vector<Firing> layers;
    for (std::size_t place = 0; place < net.places.size(); ++place) {
        const auto tokens = static_cast<std::size_t>(net.places[place].final_tokens);
        layers.resize(std::max(layers.size(), tokens));
        for (std::size_t layer = 0; layer < tokens; ++layer) {
            layers[layer].inputs.push_back({static_cast<PlaceId>(place)});
            ++layers[layer].consumed;
        }
    }
    return layers;
}

void note_demands(const std::vector<Firing>& firings, std::vector<ReplayPlace>& places) {
    for (const Firing& firing : firings) {
        for (const Arc& arc : firing.inputs) {
            int& demand = places[index_of(arc.place)].largest_demand;
            demand = std::max(demand, arc.weight);
        }
    }
}

}  // namespace

ReplayNet prepare_replay(const PetriNet& original, int token_cap) {
    PetriNet net = in_natural_order(original);
    const std::vector<PlaceId> shown_as = postpone_choices(net);
    const TokenCaps caps = token_caps(net, token_cap);
    const std::vector<std::string> activities = net.activities();

    ReplayNet result{.own_places = original.places.size(), .closing = closing_firings(net), .notes = caps.notes};
    for (std::size_t i = 0; i < net.places.size(); ++i) {
        const PlaceId shown = i < result.own_places ? static_cast<PlaceId>(i) : shown_as[i - result.own_places];
        result.places.push_back({net.places[i].initial_tokens, caps.caps[i], 0, shown});
    }
    for (const std::size_t i : flow_order(net)) {
        if (!net.transitions[i].label) {
            Firing& firing = result.silent.emplace_back(firing_of(net.transitions[i]));
            if (!firing.inputs.empty() && index_of(firing.inputs.front().place) >= result.own_places) {
                // The undecided token stood in for one of these outputs, and was counted then.
                --firing.consumed;
                --firing.produced;
            }
        }
    }
    result.by_activity.resize(activities.size());
    for (const Transition& transition : net.transitions) {
        if (transition.label) {
            const auto activity = std::ranges::lower_bound(activities, *transition.label) - activities.begin();
            result.by_activity[activity].push_back(firing_of(transition));
        }
    }
    note_demands(result.silent, result.places);
    note_demands(result.closing, result.places);
    for (const auto& firings : result.by_activity) {
        note_demands(firings, result.places);
    }

    return result;
}

}  // namespace blindfit
