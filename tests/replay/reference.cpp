#include "replay/reference.hpp"

#include <algorithm>
#include <iterator>

#include "core/text.hpp"
#include "replay/token_caps.hpp"

namespace blindfit::testing {

ReferenceReplay::ReferenceReplay(const PetriNet& net, int token_cap)
    : places_(net.places), own_places_(net.places.size()) {
    std::vector<Transition> by_id = net.transitions;
    std::ranges::sort(by_id, natural_less, &Transition::id);
    for (const Transition& transition : by_id) {
        Rule& rule = rules_.emplace_back(Rule{transition.label});
        std::ranges::for_each(transition.inputs, [&](Arc arc) { rule.inputs[index_of(arc.place)] = arc.weight; });
        std::ranges::for_each(transition.outputs, [&](Arc arc) { rule.outputs[index_of(arc.place)] = arc.weight; });
    }
    let_choices_wait();
    work_out_caps(token_cap);

    Bag marked;
    for (std::size_t place = 0; place < places_.size(); ++place) {
        if (places_[place].initial_tokens > 0) {
            marked[place] = places_[place].initial_tokens;
        }
        demand_.push_back(places_[place].final_tokens > 0 ? 1 : 0);
    }
    std::vector<bool> visited(rules_.size());
    search(takers_from(marked), visited);
    for (std::size_t rule = 0; rule < rules_.size(); ++rule) {
        if (!visited[rule]) {
            sweep_order_.push_back(rule);
        }
        for (const auto& [place, weight] : rules_[rule].inputs) {
            demand_[place] = std::max(demand_[place], weight);
        }
    }
    std::erase_if(sweep_order_, [&](std::size_t rule) { return rules_[rule].label.has_value(); });
}

void ReferenceReplay::let_choices_wait() {
    for (std::size_t at = 0; at < rules_.size(); ++at) {
        const Rule leader = rules_[at];
        if (!leader.label || leader.outputs.empty()) {
            continue;
        }
        std::vector<Bag> choices{leader.outputs};
        for (auto other = rules_.begin() + static_cast<std::ptrdiff_t>(at) + 1; other != rules_.end();) {
            const bool member =
                other->label == leader.label && other->inputs == leader.inputs && !other->outputs.empty();
            if (member && other->outputs != leader.outputs) {
                choices.push_back(other->outputs);
            }
            other = member ? rules_.erase(other) : other + 1;
        }
        if (choices.size() > 1) {
            const Bag waiting{{places_.size(), 1}};
            places_.push_back({"waiting"});
            rules_[at].outputs = waiting;
            for (const Bag& outputs : choices) {
                rules_.push_back({.inputs = waiting, .outputs = outputs, .ends_wait = true});
            }
        }
    }
}

void ReferenceReplay::work_out_caps(int token_cap) {
    const auto as_arcs = [](const Bag& bag) {
        std::vector<Arc> arcs;
        for (const auto& [place, weight] : bag) {
            arcs.push_back({static_cast<PlaceId>(place), weight});
        }
        return arcs;
    };
    PetriNet rewritten{places_};
    for (const Rule& rule : rules_) {
        rewritten.transitions.push_back({"", rule.label, as_arcs(rule.inputs), as_arcs(rule.outputs)});
    }
    caps_ = token_caps(rewritten, token_cap).caps;
}

/// From the highest id to the lowest.
std::vector<std::size_t> ReferenceReplay::takers_from(const Bag& places) const {
    std::vector<std::size_t> takers;
    for (std::size_t rule = rules_.size(); rule-- > 0;) {
        if (std::ranges::any_of(rules_[rule].inputs, [&](const auto& input) { return places.contains(input.first); })) {
            takers.push_back(rule);
        }
    }
    return takers;
}

void ReferenceReplay::search(std::vector<std::size_t> choices, std::vector<bool>& visited) {
    std::ranges::stable_sort(choices, {}, [&](std::size_t rule) { return rules_[rule].outputs.size(); });
    for (const std::size_t rule : choices) {
        if (!visited[rule]) {
            visited[rule] = true;
            search(takers_from(rules_[rule].outputs), visited);
            sweep_order_.insert(sweep_order_.begin(), rule);
        }
    }
}

void ReferenceReplay::play(const std::vector<Rule>& candidates, Marking& marking, TokenCounts& counts) const {
    const auto covers = [](const Marking& tokens, const Rule& rule) {
        return std::ranges::all_of(rule.inputs, [&](const auto& input) { return tokens[input.first] >= input.second; });
    };
    const auto feeds_a_shortage = [](const Rule& rule, const Marking& supply, const Marking& wanted) {
        return std::ranges::any_of(rule.outputs, [&](const auto& to) { return supply[to.first] < wanted[to.first]; });
    };

    // 1. Look forward.
    Marking supply = marking;
    std::vector<std::pair<const Rule*, Marking>> gains;  // Each with the supply just before it.
    for (bool gained = true; gained;) {
        gained = false;
        for (const std::size_t position : sweep_order_) {
            if (const Rule& rule = rules_[position]; covers(supply, rule) && feeds_a_shortage(rule, supply, demand_)) {
                gains.emplace_back(&rule, supply);
                std::ranges::for_each(rule.outputs, [&](const auto& to) { supply[to.first] += to.second; });
                gained = true;
            }
        }
    }

    // 2. Choose.
    const auto rank = [&](const Rule& rule) { return covers(marking, rule) ? 0 : covers(supply, rule) ? 1 : 2; };
    const Rule& chosen = *std::ranges::min_element(candidates, {}, rank);

    // 3. Look back.
    std::vector<const Rule*> firings;
    Marking need(marking.size());
    const auto keep = [&](const Rule& rule) {
        firings.insert(firings.begin(), &rule);
        for (const auto& [place, weight] : rule.inputs) {
            need[place] = std::max(need[place], weight);
        }
    };
    keep(chosen);
    for (; !gains.empty(); gains.pop_back()) {
        if (feeds_a_shortage(*gains.back().first, gains.back().second, need)) {
            keep(*gains.back().first);
        }
    }

    // 4. Fire.
    for (const Rule* rule : firings) {
        for (const auto& [place, weight] : rule->inputs) {
            counts.missing += std::max(weight - marking[place], 0);
            counts.consumed += rule->ends_wait ? 0 : weight;
            marking[place] = std::max(marking[place] - weight, 0);
        }
        for (const auto& [place, weight] : rule->outputs) {
            counts.produced += weight;
            marking[place] += weight;
        }
        counts.produced -= rule->ends_wait ? 1 : 0;
    }

    // 5. Freeze.
    std::ranges::transform(marking, caps_, marking.begin(), [](int tokens, int cap) { return std::min(tokens, cap); });
}

ReferenceResult ReferenceReplay::replay(const std::vector<std::string>& trace, bool ongoing) const {
    ReferenceResult result;
    TokenCounts& counts = result.counts;
    Marking marking;
    for (const Place& place : places_) {
        marking.push_back(place.initial_tokens);
        counts.produced += place.initial_tokens;
    }
    for (const std::string& activity : trace) {
        std::vector<Rule> candidates;
        std::ranges::copy_if(rules_, std::back_inserter(candidates),
                             [&](const Rule& r) { return r.label == activity; });
        const auto missing_before = counts.missing;
        if (candidates.empty()) {
            result.fits = false;
        } else {
            play(candidates, marking, counts);
        }
        result.deviated.push_back(counts.missing > missing_before);
        result.markings.emplace_back(marking).resize(own_places_);
    }
    for (int taken = 0; !ongoing; ++taken) {
        Rule end;
        for (std::size_t place = 0; place < places_.size(); ++place) {
            if (places_[place].final_tokens > taken) {
                end.inputs[place] = 1;
            }
        }
        if (end.inputs.empty()) {
            break;
        }
        play({end}, marking, counts);
    }
    counts.remaining = ongoing ? 0 : counts.produced + counts.missing - counts.consumed;
    result.fits = result.fits && counts.missing == 0 && counts.remaining == 0;
    return result;
}

}  // namespace blindfit::testing
