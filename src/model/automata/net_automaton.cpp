#include "model/automata/automaton.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <string>
#include <unordered_map>

#include "core/wording.hpp"
#include "model/automata/marking_graph.hpp"
#include "model/reduce.hpp"

namespace blindfit {
namespace {

/// The tokens of each place.
using Tokens = std::u16string;

constexpr int max_tokens_in_a_place = 60000;

Tokens tokens_of(const PetriNet& net, int Place::*count) {
    Tokens tokens(net.places.size(), 0);
    std::ranges::transform(net.places, tokens.begin(), count);
    return tokens;
}

class Explorer {
public:
    Explorer(const PetriNet& net, const std::vector<std::string>& activities, Effort& effort)
        : net_(net), effort_(effort) {
        for (const Transition& transition : net.transitions) {
            labels_.push_back(std::ranges::lower_bound(activities, transition.label.value_or("")) - activities.begin());
        }
    }

    std::vector<MarkingNode> explore() {
        const Tokens final_tokens = tokens_of(net_, &Place::final_tokens);
        std::vector<MarkingNode> nodes;
        number_of(tokens_of(net_, &Place::initial_tokens), 0);
        for (std::uint32_t from = 0; from < markings_.size(); ++from) {
            MarkingNode& node = nodes.emplace_back(MarkingNode{.is_final = markings_[from] == final_tokens});
            effort_.spend(5 * net_.transitions.size());
            for (std::size_t t = 0; t < net_.transitions.size(); ++t) {
                const Transition& transition = net_.transitions[t];
                const auto is_covered = [&](const Arc& arc) {
                    return markings_[from][index_of(arc.place)] >= arc.weight;
                };
                if (!std::ranges::all_of(transition.inputs, is_covered)) {
                    continue;
                }
                const std::uint32_t to = number_of(fire(transition, markings_[from]), from);
                transition.label ? node.visible.push_back({labels_[t], to}) : node.silent.push_back(to);
            }
        }
        return nodes;
    }

private:
    static Tokens fire(const Transition& transition, Tokens tokens) {
        for (const Arc& arc : transition.inputs) {
            tokens[index_of(arc.place)] -= arc.weight;
        }
        for (const Arc& arc : transition.outputs) {
            if ((tokens[index_of(arc.place)] += arc.weight) > max_tokens_in_a_place) {
                throw Error(ErrorCode::limit_exceeded, fmt::format("a place of the net can hold over {} tokens",
                                                                   format_count(max_tokens_in_a_place)));
            }
        }
        return tokens;
    }

    std::uint32_t number_of(Tokens tokens, std::uint32_t parent) {
        effort_.spend(300 + 8 * tokens.size());
        if (const auto known = numbers_.find(tokens); known != numbers_.end()) {
            return known->second;
        }
        if (markings_.size() == max_automaton_markings) {
            throw Error(ErrorCode::limit_exceeded,
                        fmt::format("the net has over {} markings", format_count(max_automaton_markings)));
        }
        // Only a bounded number of markings can each hold more tokens than all before, unless the net is unbounded.
        if (const int total = std::accumulate(tokens.begin(), tokens.end(), 0); total > most_tokens_) {
            most_tokens_ = total;
            refuse_if_pumped(tokens, parent);
        }
        parents_.push_back(parent);
        markings_.push_back(std::move(tokens));
        return numbers_[markings_.back()] = markings_.size() - 1;
    }

    /// Firings that lead from a marking to a larger one can be repeated for ever.
    void refuse_if_pumped(const Tokens& tokens, std::uint32_t earlier) {
        for (bool more = !markings_.empty(); more; more = earlier != 0, earlier = parents_[earlier]) {
            effort_.spend(tokens.size());
            if (std::ranges::equal(markings_[earlier], tokens, std::less_equal())) {
                throw Error(ErrorCode::invalid_model,
                            "the net is unbounded: some of its transitions can pile up tokens for ever");
            }
        }
    }

    const PetriNet& net_;
    Effort& effort_;
    std::vector<std::uint32_t> labels_;  ///< For each visible transition, its activity.
    std::deque<Tokens> markings_;        ///< A deque never moves its items, so the views below stay valid.
    std::unordered_map<std::u16string_view, std::uint32_t> numbers_;
    std::vector<std::uint32_t> parents_;
    int most_tokens_ = 0;
};

}  // namespace

Automaton automaton_of(const PetriNet& net, std::uint64_t effort, StopFlag stop) {
    Effort left(effort, stop);
    PetriNet reduced = net;
    for (Transition& transition : reduced.transitions) {
        std::sort(transition.inputs.begin(), transition.inputs.end());
        std::sort(transition.outputs.begin(), transition.outputs.end());
    }
    model::reduce(reduced);
    std::vector<MarkingNode> nodes = Explorer(reduced, net.activities(), left).explore();
    if (!drop_dead_ends(nodes)) {
        throw Error(ErrorCode::invalid_model, "no run of the net reaches its final marking");
    }
    return minimal_automaton(nodes, left);
}

}  // namespace blindfit
