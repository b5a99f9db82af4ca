#include "model/automata/automaton.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <numeric>
#include <set>
#include <string>
#include <unordered_map>

#include "core/text.hpp"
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
    /// It goes only to the markings that `within` has found, if there is one.
    Explorer(const PetriNet& net, const std::vector<std::string>& activities, Effort& effort,
             const Explorer* within = nullptr)
        : net_(net), effort_(effort), within_(within) {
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
                Tokens after = fire(transition, markings_[from]);
                if (within_ != nullptr && !within_->numbers_.contains(after)) {
                    continue;
                }
                const std::uint32_t to = number_of(std::move(after), from);
                transition.label ? node.visible.push_back({labels_[t], to}) : node.silent.push_back(to);
            }
        }
        return nodes;
    }

    /// A place of the final marking that never gets its tokens, or else one that is wrong in the nearest marking.
    [[nodiscard]] std::string place_to_blame() const {
        const Tokens wanted = tokens_of(net_, &Place::final_tokens);
        for (std::size_t place = 0; place < wanted.size(); ++place) {
            if (std::ranges::all_of(markings_, [&](const Tokens& tokens) { return tokens[place] < wanted[place]; })) {
                return fmt::format("place {} never gets its tokens", quote(net_.places[place].id));
            }
        }
        const Tokens& nearest = *std::ranges::min_element(markings_, {}, [&](const Tokens& tokens) {
            return std::inner_product(
                tokens.begin(), tokens.end(), wanted.begin(), 0, std::plus(),
                [](int has, int needs) { return has > needs ? has - needs : 1000 * (needs - has); });
        });
        const std::size_t place = std::ranges::mismatch(nearest, wanted).in1 - nearest.begin();
        return fmt::format("at best, place {} has too {} tokens", quote(net_.places.at(place).id),
                           nearest[place] > wanted[place] ? "many" : "few");
    }

    /// The likeliest reason for too many states, from the markings so far.
    [[nodiscard]] std::string part_to_blame(std::size_t max_states) const {
        if (markings_.empty()) {
            return "it is too large";
        }
        // The part with most markings is the one whose places are marked most often.
        std::vector<std::uint64_t> marked(net_.places.size());
        for (const Tokens& tokens : markings_) {
            std::ranges::transform(marked, tokens, marked.begin(), std::plus());
        }
        const Tokens& typical = *std::ranges::max_element(markings_, {}, [&](const Tokens& tokens) {
            return std::inner_product(tokens.begin(), tokens.end(), marked.begin(), std::uint64_t{0});
        });
        std::vector<std::string> shared;
        for (const std::string& activity : net_.activities()) {
            if (std::ranges::count(net_.transitions, activity, &Transition::label) > 1) {
                shared.push_back(activity);
            }
        }
        if (!shared.empty() && markings_.size() < max_states) {
            return "several of its steps share each of the names " + quote_some(shared);
        }
        std::set<std::string> next;
        for (std::size_t place = 0; place < typical.size(); ++place) {
            if (const auto activity = typical[place] > 0 ? activity_after(place) : std::nullopt) {
                next.insert(*activity);
            }
        }
        return fmt::format("{} run side by side in the part with {}",
                           counted(std::accumulate(typical.begin(), typical.end(), 0), "branch", "branches"),
                           quote_some(std::vector(next.begin(), next.end())));
    }

private:
    /// The nearest that a token in this place can reach.
    [[nodiscard]] std::optional<std::string> activity_after(std::size_t place) const {
        std::vector<std::size_t> reached{place};
        for (std::size_t next = 0; next < std::min<std::size_t>(reached.size(), 50); ++next) {
            for (const Transition& transition : net_.transitions) {
                if (std::ranges::count(transition.inputs, static_cast<PlaceId>(reached[next]), &Arc::place) == 0) {
                    continue;
                }
                if (transition.label) {
                    return transition.label;
                }
                std::ranges::for_each(transition.outputs,
                                      [&](const Arc& arc) { reached.push_back(index_of(arc.place)); });
            }
        }
        return std::nullopt;
    }

    [[nodiscard]] Tokens fire(const Transition& transition, Tokens tokens) const {
        for (const Arc& arc : transition.inputs) {
            tokens[index_of(arc.place)] -= arc.weight;
        }
        for (const Arc& arc : transition.outputs) {
            if ((tokens[index_of(arc.place)] += arc.weight) > max_tokens_in_a_place) {
                throw Error(ErrorCode::limit_exceeded,
                            fmt::format("place {} can hold over {} tokens", quote(net_.places[index_of(arc.place)].id),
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
        if (const int total = std::accumulate(tokens.begin(), tokens.end(), 0);
            total > most_tokens_ && within_ == nullptr) {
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
                const std::size_t place = std::ranges::mismatch(tokens, markings_[earlier]).in1 - tokens.begin();
                throw Error(
                    ErrorCode::invalid_model,
                    fmt::format("the net is unbounded: some of its transitions can pile up tokens for ever in place {}",
                                quote(net_.places[place].id)));
            }
        }
    }

    const PetriNet& net_;
    Effort& effort_;
    const Explorer* within_;
    std::vector<std::uint32_t> labels_;  ///< For each visible transition, its activity.
    std::deque<Tokens> markings_;        ///< A deque never moves its items, so the views below stay valid.
    std::unordered_map<std::u16string_view, std::uint32_t> numbers_;
    std::vector<std::uint32_t> parents_;
    int most_tokens_ = 0;
};

/// Of a net whose tokens pile up: only the markings that can finish, which are those of the net in reverse. Absent if
/// these are too many as well, or the initial marking is not among them.
std::optional<std::vector<MarkingNode>> markings_that_can_finish(const PetriNet& net,
                                                                 const std::vector<std::string>& activities,
                                                                 Effort& effort, StopFlag stop) {
    PetriNet reversed = net;
    std::ranges::for_each(reversed.places, [](Place& place) { std::swap(place.initial_tokens, place.final_tokens); });
    std::ranges::for_each(reversed.transitions, [](Transition& each) { std::swap(each.inputs, each.outputs); });
    try {
        Explorer backwards(reversed, activities, effort);
        backwards.explore();
        std::vector<MarkingNode> nodes = Explorer(net, activities, effort, &backwards).explore();
        return drop_dead_ends(nodes) ? std::optional(std::move(nodes)) : std::nullopt;
    } catch (const Error&) {
        throw_if_stopped(stop);
        return std::nullopt;
    }
}

/// Only `net_of` makes a net beyond the limits. Its markings are its places, and exploring them would take long.
Automaton automaton_of_large_net(const PetriNet& net, Effort& effort, std::size_t max_states) {
    const std::vector<std::string> activities = net.activities();
    std::vector<MarkingNode> nodes(net.places.size());
    std::ranges::transform(net.places, nodes.begin(),
                           [](const Place& place) { return MarkingNode{.is_final = place.final_tokens > 0}; });
    for (const Transition& transition : net.transitions) {
        MarkingNode& from = nodes[index_of(transition.inputs.at(0).place)];
        const auto to = static_cast<std::uint32_t>(transition.outputs.at(0).place);
        const std::uint32_t activity =
            std::ranges::lower_bound(activities, transition.label.value_or("")) - activities.begin();
        transition.label ? from.visible.push_back({activity, to}) : from.silent.push_back(to);
    }
    try {
        return minimal_automaton(nodes, effort, max_states);
    } catch (const Error& error) {
        std::vector<std::string> names;
        const auto ways_on = [](const MarkingNode& node) { return node.visible.size(); };
        for (const Automaton::Edge& edge : std::ranges::max_element(nodes, {}, ways_on)->visible) {
            names.push_back(activities[edge.activity]);
        }
        throw Error(error.code(),
                    fmt::format("{} (most ways are open in the part with {})", error.what(), quote_some(names)));
    }
}

}  // namespace

Automaton automaton_of(const PetriNet& net, std::uint64_t effort, StopFlag stop, std::size_t max_states) {
    Effort left(effort, stop);
    const auto moves_a_token = [](const Transition& each) {
        return each.inputs.size() == 1 && each.outputs.size() == 1;
    };
    if (net.transitions.size() > max_transitions && std::ranges::all_of(net.transitions, moves_a_token)) {
        return automaton_of_large_net(net, left, max_states);
    }
    PetriNet reduced = net;
    for (Transition& transition : reduced.transitions) {
        std::sort(transition.inputs.begin(), transition.inputs.end());
        std::sort(transition.outputs.begin(), transition.outputs.end());
    }
    model::reduce(reduced);
    Explorer explorer(reduced, net.activities(), left);
    try {
        std::optional<std::vector<MarkingNode>> nodes;
        try {
            nodes = explorer.explore();
        } catch (const Error& error) {
            if (error.code() == ErrorCode::invalid_model) {
                nodes = markings_that_can_finish(reduced, net.activities(), left, stop);
            }
            if (!nodes) {
                throw;
            }
        }
        if (!drop_dead_ends(*nodes)) {
            throw Error(ErrorCode::invalid_model,
                        fmt::format("no run of the net reaches its final marking ({})", explorer.place_to_blame()));
        }
        return minimal_automaton(*nodes, left, max_states);
    } catch (const Error& error) {
        if (error.code() != ErrorCode::limit_exceeded) {
            throw;
        }
        throw Error(error.code(), fmt::format("{} ({})", error.what(), explorer.part_to_blame(max_states)));
    }
}

}  // namespace blindfit
