// For each state q, the pass holds V[q], the least cost of explaining the rest of the trace from q. An event makes it
//
//     min(V[q] + 1, w + V[t] for each of the event's routes of w model moves from q to t)
//
// V falls by at most 1 along an edge, since a model move costs 1. Hence a route's D = w + V[t] - V[q] is at least -1,
// and V[q] changes by the least of 1 and its routes' D. So all that is asked of a D is whether it is -1, 0 or 1.
//
// V[q] is at most the number of later events plus q's distance from the end, which proves the reach.

#include "alignment/passes.hpp"

#include <algorithm>
#include <bit>
#include <climits>
#include <map>

#include "description/alignment_outputs.hpp"
#include "program/builder.hpp"

namespace blindfit::alignment {
namespace {

class BackwardCompiler {
public:
    explicit BackwardCompiler(const Problem& problem)
        : problem_(problem),
          states_(problem.automaton.states.size()),
          // V, and then its pairs, V (V - 1) / 2, which products need.
          program_{.state = std::vector<StateWire>(2 * states_, {0, {0, INT_MAX}}), .is_reversed = true},
          builder_(problem.activities + 1, program_.state),
          candidates_(states_) {
        for (std::size_t activity = 0; activity < problem.activities; ++activity) {
            any_event_ += builder_.input(activity);
        }
        add_candidates();
        add_products();
        next_state_.resize(2 * states_);
        for (std::uint32_t state = 0; state < states_; ++state) {
            settle(state);
        }
    }

    Program giving_cost() && {
        const Linear shortest = problem_.ways.to_finish(0) * Linear(WireId{0});
        program_.outputs = cost_outputs(program_.reach);
        program_.step = builder_.finish(std::move(next_state_), {0, first_change_});
        program_.closing = {.inputs = 1, .outputs = {shortest, shortest}};
        return std::move(program_);
    }

    BackwardPass keeping_choices() && {
        std::vector<ChoiceWord> words;
        std::vector<Linear> kept;
        for (std::size_t rank = 0; rank < problem_.ranks.size(); ++rank) {
            // Wider words take fewer products to pick from, and a larger table to pick a bit.
            const auto has_rank = [&](const std::vector<Candidate>& own) { return own.size() > rank; };
            const std::size_t width = std::ranges::count_if(candidates_, has_rank) < 100 ? 3 : 4;
            for (std::uint32_t state = 0; state < states_; ++state) {
                if (!has_rank(candidates_[state])) {
                    continue;
                }
                if (kept.empty() || words.back().rank != rank || words.back().states.size() == width) {
                    words.push_back({rank});
                    kept.emplace_back();
                }
                kept.back() += (1 << words.back().states.size()) * beats_lower(state, rank);
                words.back().states.push_back(state);
            }
        }
        kept.resize(std::max<std::size_t>(kept.size(), 1));
        program_.outputs.assign(kept.size(), {.kind = OutputKind::per_step, .step = {0, 15}});
        program_.closing = {.inputs = 1, .outputs = std::vector<Linear>(kept.size())};
        program_.step = builder_.finish(std::move(next_state_), std::move(kept));
        return {std::move(program_), std::move(words)};
    }

private:
    /// A state's route of one rank, whatever the event.
    struct Candidate {
        std::vector<Linear> terms;  ///< Of w + V[t].
        Linear has_route;
        int largest = 2;    ///< D is at most this, if that is at most Leads::largest.
        Linear difference;  ///< D or, with no route, a number that is none of -1, 0 and 1.
    };

    /// V is 0 until the trace's last event. There a finished case must still get to an accepting state.
    [[nodiscard]] Linear held(std::uint32_t state) const {
        return builder_.state(state) + problem_.ways.to_finish(state) * builder_.input(problem_.activities);
    }

    [[nodiscard]] Linear times_held(const Linear& bit, std::uint32_t state) {
        const int distance = problem_.ways.to_finish(state);
        return candidates_[state].size() > 1 ? builder_.times_bit(bit, held(state))
                                             : builder_.pairs(held(state) + bit) - builder_.state(states_ + state) -
                                                   distance * (distance - 1) / 2 * builder_.input(problem_.activities);
    }

    void add_candidates() {
        int reach = 0;
        for (std::uint32_t state = 0; state < states_; ++state) {
            reach = std::max(reach, problem_.ways.to_finish(state) + 2);
        }
        for (std::size_t rank = 0; rank < problem_.ranks.size(); ++rank) {
            for (const Route& route : problem_.ranks[rank]) {
                candidates_[route.from].resize(rank + 1);
                Candidate& candidate = candidates_[route.from][rank];
                candidate.terms.push_back(route.cost * builder_.input(route.activity));
                const int lead = problem_.leads.of(route.from, route.target).value_or(Ways::too_far);
                candidate.largest =
                    problem_.only_digits ? Ways::too_far : std::max(candidate.largest, route.cost + lead);
                candidate.has_route.terms.push_back({WireId{route.activity}});
                reach = std::max(reach, route.cost + problem_.ways.to_finish(route.target));
            }
        }
        program_.reach = std::bit_ceil(std::max<std::size_t>(reach, 8));
    }

    /// An event picks its targets' values by products, and activities that send the same states to a target share one.
    void add_products() {
        using Readers = std::vector<std::pair<std::uint32_t, std::size_t>>;  // States and ranks.
        std::map<std::pair<std::uint32_t, std::uint32_t>, Readers> by_target_and_activity;
        for (std::size_t rank = 0; rank < problem_.ranks.size(); ++rank) {
            for (const Route& route : problem_.ranks[rank]) {
                by_target_and_activity[{route.target, route.activity}].emplace_back(route.from, rank);
            }
        }
        std::map<std::pair<std::uint32_t, Readers>, Linear> events;
        for (const auto& [key, readers] : by_target_and_activity) {
            events[{key.first, readers}] += builder_.input(key.second);
        }
        for (const auto& [key, event] : events) {
            const Linear product = times_held(event, key.first);
            for (const auto& [state, rank] : key.second) {
                candidates_[state][rank].terms.push_back(product);
            }
        }
    }

    /// Whether D is this value. A table takes less than digits, where D is known to be small.
    [[nodiscard]] Linear is(const Candidate& candidate, int value) {
        return candidate.largest > Leads::largest ? builder_.equals(candidate.difference, value)
                                                  : builder_.refresh(candidate.difference, {-1, candidate.largest},
                                                                     [=](int x) { return x == value ? 1 : 0; });
    }

    /// Works out the state's next V.
    void settle(std::uint32_t state) {
        Linear falls;
        Linear holds;
        for (Candidate& candidate : candidates_[state]) {
            std::ranges::sort(candidate.has_route.terms);
            const Linear no_route = 1 - candidate.has_route;
            candidate.difference =
                sum_of(candidate.terms) + (candidate.largest > Leads::largest
                                               ? -2 * no_route - held(state)
                                               : 2 * no_route - times_held(candidate.has_route, state));
            falls += is(candidate, -1);
            holds += is(candidate, -1) + is(candidate, 0);
        }
        const int ranks = static_cast<int>(candidates_[state].size());
        const auto any = [&](const Linear& count) {
            return builder_.lookup(count, {0, ranks}, [](int x) { return x > 0 ? 1 : 0; });
        };
        const Linear saved = any(falls) + any(holds);
        if (state == 0) {
            first_change_ = any_event_ - saved;
        }
        if (ranks > 1) {  // What is saved comes a round later, so the next step works out the pairs.
            next_state_[state] = builder_.carry(held(state) + any_event_) - saved;
        } else {
            next_state_[state] = builder_.carry(held(state) + any_event_ - saved);
            next_state_[states_ + state] = builder_.pairs(held(state) + any_event_ - saved);
        }
    }

    /// A tie between the first route and the log move goes to the route, and every other tie to what came first.
    [[nodiscard]] Linear beats_lower(std::uint32_t state, std::size_t rank) {
        const Candidate& own = candidates_[state][rank];
        if (rank == 0) {
            return is(own, -1) + is(own, 0) + is(own, 1);
        }
        Linear wins;
        Linear as_good;
        for (const int value : {-1, 0}) {
            for (std::size_t lower = 0; lower < rank; ++lower) {
                as_good += is(candidates_[state][lower], value);
            }
            wins += builder_.lookup(is(own, value) - as_good, {-static_cast<int>(rank), 1},
                                    [](int x) { return x == 1 ? 1 : 0; });
        }
        return wins;
    }

    const Problem& problem_;
    std::size_t states_;
    Program program_;
    CircuitBuilder builder_;
    std::vector<std::vector<Candidate>> candidates_;  ///< By state and rank.
    Linear any_event_;
    std::vector<Linear> next_state_;
    Linear first_change_;
};

}  // namespace

Program cost_pass(const Problem& problem) {
    return BackwardCompiler(problem).giving_cost();
}

BackwardPass backward_pass(const Problem& problem) {
    return BackwardCompiler(problem).keeping_choices();
}

}  // namespace blindfit::alignment
