#include "model/automata/explore.hpp"

#include <algorithm>
#include <deque>
#include <unordered_map>
#include <utility>

#include "blindfit/error.hpp"

namespace blindfit::model {
namespace {

/// The place of each token, sorted.
using TokenList = std::u32string;

/// More tokens in one place are taken as a sign that they can pile up for ever.
constexpr std::size_t max_piled_tokens = 16;
/// Silent steps can form a cycle, so only this many are hurried at a time.
constexpr std::size_t max_hurried_steps = 100;

std::size_t count_in(const TokenList& tokens, char32_t place) {
    const auto [first, last] = std::equal_range(tokens.begin(), tokens.end(), place);
    return last - first;
}

bool holds(const TokenList& tokens, const Arc& arc) {
    return std::cmp_greater_equal(count_in(tokens, static_cast<char32_t>(arc.place)), arc.weight);
}

void take(TokenList& tokens, const Arc& arc) {
    tokens.erase(tokens.find(static_cast<char32_t>(arc.place)), arc.weight);
}

void give(TokenList& tokens, const Arc& arc) {
    const auto token = static_cast<char32_t>(arc.place);
    tokens.insert(std::ranges::lower_bound(tokens, token), arc.weight, token);
}

class GuardedExplorer {
public:
    GuardedExplorer(const PetriNet& net, const Guards& guards, std::uint64_t effort, std::optional<std::size_t> cap)
        : net_(net), guards_(guards), effort_(effort, nullptr), cap_(cap), takers_(net.places.size()) {
        const std::vector<std::string> activities = net.activities();
        for (std::size_t t = 0; t < net.transitions.size(); ++t) {
            const Transition& transition = net.transitions[t];
            labels_.push_back(std::ranges::lower_bound(activities, transition.label.value_or("")) - activities.begin());
            for (const Arc& arc : transition.inputs) {
                takers_[index_of(arc.place)].push_back(t);
            }
            if (const std::optional<Region> region = guard_of(t).needs_token) {
                watched_.insert(*region);
            }
            if (const std::optional<InclusiveJoin>& join = guard_of(t).join) {
                std::ranges::for_each(join->slots, [&](PlaceId slot) { takers_[index_of(slot)].push_back(t); });
            }
        }
        for (std::size_t t = 0; t < net.transitions.size(); ++t) {
            can_hurry_.push_back(can_hurry(t));
        }
    }

    Exploration run() {
        TokenList initial;
        for (std::size_t place = 0; place < net_.places.size(); ++place) {
            give(initial, {static_cast<PlaceId>(place), net_.places[place].initial_tokens});
        }
        try {
            number_of(std::move(initial));
            while (result_.nodes.size() < markings_.size()) {
                if (markings_.size() > max_automaton_markings || result_.most_tokens > max_piled_tokens) {
                    return std::move(result_);
                }
                result_.nodes.push_back(expand(markings_[result_.nodes.size()]));
            }
            result_.is_complete = true;
        } catch (const Error& error) {
            if (error.code() != ErrorCode::limit_exceeded) {
                throw;
            }
        }
        return std::move(result_);
    }

private:
    [[nodiscard]] const Guard& guard_of(std::size_t t) const {
        static const Guard none;
        const auto found = guards_.transitions.find(t);
        return found == guards_.transitions.end() ? none : found->second;
    }

    /// The innermost region of a place that a guard can name.
    [[nodiscard]] Region fence_of(PlaceId place) const {
        Region region = guards_.places[index_of(place)].region;
        while (guards_.regions[region].is_position) {
            region = guards_.regions[region].parent;
        }
        return region;
    }

    /// Whether firing a transition at once loses no run: it is silent, has no rival, and no guard can tell.
    [[nodiscard]] bool can_hurry(std::size_t t) const {
        const Transition& transition = net_.transitions[t];
        if (transition.label || guards_.transitions.contains(t) || transition.inputs.empty()) {
            return false;
        }
        const auto keeps_alive = [&](Region region) { return guards_.lies_in(transition.inputs[0].place, region); };
        if (transition.outputs.empty() && std::ranges::any_of(watched_, keeps_alive)) {
            return false;
        }
        const auto is_inside = [&](const Arc& arc) {
            return fence_of(arc.place) == fence_of(transition.inputs[0].place);
        };
        const auto is_its_own = [&](const Arc& arc) {
            const PlaceRole& role = guards_.places[index_of(arc.place)];
            return is_inside(arc) && takers_[index_of(arc.place)].size() == 1 &&
                   (role.is_passing || !guards_.regions[role.region].is_position);
        };
        return std::ranges::all_of(transition.inputs, is_its_own) && std::ranges::all_of(transition.outputs, is_inside);
    }

    [[nodiscard]] bool is_covered(std::size_t t, const TokenList& tokens) const {
        return std::ranges::all_of(net_.transitions[t].inputs, [&](const Arc& arc) { return holds(tokens, arc); });
    }

    [[nodiscard]] bool is_ready(const InclusiveJoin& join, const TokenList& tokens) const {
        std::uint64_t filled = 0;
        for (std::size_t slot = 0; slot < join.slots.size(); ++slot) {
            filled |= holds(tokens, {join.slots[slot]}) ? std::uint64_t{1} << slot : 0;
        }
        return std::ranges::none_of(tokens, [&](char32_t token) {
            for (Region region = guards_.places[token].region; region != 0; region = guards_.regions[region].parent) {
                if (const auto found = join.reach.find(region); found != join.reach.end()) {
                    return guards_.places[token].is_passing || (found->second & filled) == 0;
                }
            }
            return false;
        });
    }

    bool is_enabled(std::size_t t, const TokenList& tokens) {
        const Guard& guard = guard_of(t);
        const auto has_token = [&](Region region, bool or_passing) {
            return std::ranges::any_of(tokens, [&](char32_t token) {
                return guards_.lies_in(static_cast<PlaceId>(token), region) &&
                       (or_passing || !guards_.places[token].is_passing);
            });
        };
        if ((guard.join ? !is_ready(*guard.join, tokens) : !is_covered(t, tokens)) ||
            (guard.needs_token && !has_token(*guard.needs_token, false))) {
            return false;
        }
        const bool is_held = guard.needs_empty && has_token(*guard.needs_empty, true);
        if (is_held && !guard.assumption.empty()) {
            result_.assumptions.insert(guard.assumption);
        }
        return !is_held || guard.only_watches;
    }

    void fire(std::size_t t, TokenList& tokens) {
        const Transition& transition = net_.transitions[t];
        const Guard& guard = guard_of(t);
        effort_.spend(100 + (10 + tokens.size()) * (3 + transition.inputs.size() + transition.outputs.size()));
        std::ranges::for_each(transition.inputs, [&](const Arc& arc) { take(tokens, arc); });
        if (guard.join) {
            for (const PlaceId slot : guard.join->slots) {
                if (holds(tokens, {slot})) {
                    take(tokens, {slot});
                }
            }
        }
        if (guard.clears) {
            std::erase_if(tokens,
                          [&](char32_t token) { return guards_.lies_in(static_cast<PlaceId>(token), *guard.clears); });
        }
        std::ranges::for_each(transition.outputs, [&](const Arc& arc) { give(tokens, arc); });
    }

    void hurry(TokenList& tokens) {
        for (std::size_t step = 0; step < max_hurried_steps; ++step) {
            const auto token = std::ranges::find_if(tokens, [&](char32_t place) {
                return !takers_[place].empty() && can_hurry_[takers_[place][0]] &&
                       is_covered(takers_[place][0], tokens);
            });
            if (token == tokens.end()) {
                return;
            }
            fire(takers_[*token][0], tokens);
        }
    }

    /// False if the marking is to be left out.
    bool apply_cap(TokenList& tokens) {
        for (std::size_t first = 0; first < tokens.size();) {
            const std::size_t count = count_in(tokens, tokens[first]);
            const std::size_t kept = std::min(count, cap_.value_or(count));
            if (kept < count && !guards_.places[tokens[first]].holds_messages) {
                return false;
            }
            tokens.erase(first, count - kept);
            result_.most_tokens = std::max(result_.most_tokens, kept);
            first += kept;
        }
        return true;
    }

    std::uint32_t number_of(TokenList tokens) {
        effort_.spend(400 + 30 * tokens.size());
        if (const auto known = numbers_.find(tokens); known != numbers_.end()) {
            return known->second;
        }
        markings_.push_back(std::move(tokens));
        return numbers_[markings_.back()] = markings_.size() - 1;
    }

    MarkingNode expand(const TokenList& tokens) {
        std::vector<std::size_t> candidates;
        for (const char32_t token : tokens) {
            candidates.insert(candidates.end(), takers_[token].begin(), takers_[token].end());
        }
        effort_.spend(candidates.size() * (50 + 10 * tokens.size()));
        std::ranges::sort(candidates);
        candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
        std::erase_if(candidates, [&](std::size_t t) { return !is_enabled(t, tokens); });

        MarkingNode node;
        node.is_final = std::ranges::all_of(tokens, [&](char32_t at) { return guards_.places[at].holds_messages; });
        for (const std::size_t t : candidates) {
            TokenList next = tokens;
            fire(t, next);
            hurry(next);
            if (apply_cap(next)) {
                const std::uint32_t to = number_of(std::move(next));
                net_.transitions[t].label ? node.visible.push_back({labels_[t], to}) : node.silent.push_back(to);
            }
        }
        if (candidates.empty()) {
            record_waiters(tokens);
        }
        return node;
    }

    void record_waiters(const TokenList& tokens) {
        const bool lacks_message =
            std::ranges::any_of(tokens, [&](char32_t token) { return guards_.places[token].awaits_message; });
        for (const char32_t token : tokens) {
            if (const std::string& waiter = guards_.places[token].waiter; !waiter.empty()) {
                result_.waiters.insert(waiter);
                if (!lacks_message) {
                    result_.stuck_joins.insert(waiter);
                }
            }
        }
    }

    const PetriNet& net_;
    const Guards& guards_;
    Effort effort_;
    std::optional<std::size_t> cap_;
    std::vector<std::vector<std::size_t>> takers_;  ///< For each place, the transitions that take from it.
    std::vector<std::uint32_t> labels_;             ///< For each visible transition, its activity.
    std::set<Region> watched_;                      ///< Those in which a guard needs a token.
    std::vector<bool> can_hurry_;
    std::deque<TokenList> markings_;  ///< A deque never moves its items, so the views below stay valid.
    std::unordered_map<std::u32string_view, std::uint32_t> numbers_;
    Exploration result_;
};

}  // namespace

Exploration explore(const PetriNet& net, const Guards& guards, std::uint64_t effort, std::optional<std::size_t> cap) {
    return GuardedExplorer(net, guards, effort, cap).run();
}

}  // namespace blindfit::model
