// For each state q, the pass holds U[q]: the cost of explaining the rest of the trace from q, less the least such cost,
// and clamped to beam + 1. An event makes it
//
//     min(U[q] + 1, w + U[t] for each of the event's routes of w model moves from q to t)
//
// U falls by at most 1 along an edge, since a model move costs 1, and clamping keeps that so. Hence w + U[t] - U[q] is
// at least -1, which with the clamp proves every range here.

#include "alignment/passes.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "program/builder.hpp"

namespace blindfit::alignment {
namespace {

/// The three state wires of each state. All come from one lookup.
enum Part : std::size_t { value, pairs_of_value, is_zero, parts };

int part_of(std::size_t part, int u) {
    return part == value ? u : part == pairs_of_value ? u * (u - 1) / 2 : u == 0 ? 1 : 0;
}

class BackwardCompiler {
public:
    explicit BackwardCompiler(const Problem& problem)
        : problem_(problem),
          states_(problem.automaton.states.size()),
          ceiling_(problem.beam + 1),
          pass_{{initial_state()}},
          builder_(problem.activities + 1, pass_.program.state) {}

    BackwardPass compile() && {
        std::vector<Linear> change(states_, 1);
        std::vector<Linear> kept;
        const std::vector<std::map<std::uint32_t, Candidate>> ranks = candidates();
        for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
            // Wider words take fewer products to pick from, and a larger table to pick a bit.
            const std::size_t width = ranks[rank].size() < 100 ? 3 : 4;
            for (const auto& [state, candidate] : ranks[rank]) {
                if (kept.empty() || pass_.words.back().rank != rank || pass_.words.back().states.size() == width) {
                    pass_.words.push_back({rank});
                    kept.emplace_back();
                }
                kept.back() += (1 << pass_.words.back().states.size()) * compare(rank, state, candidate, change[state]);
                pass_.words.back().states.push_back(state);
            }
        }

        // With no event every state makes a log move and the least cost rises, which leaves U as it is.
        const Linear rise = least_cost_rises();
        std::vector<Linear> next_state;
        for (std::uint32_t state = 0; state < states_; ++state) {
            const Linear unclamped = held(state, value) + change[state] - rise;
            for (std::size_t part = 0; part < parts; ++part) {
                next_state.push_back(builder_.refresh(unclamped, {0, ceiling_ + 1},
                                                      [&](int u) { return part_of(part, std::min(u, ceiling_)); }));
            }
        }

        Program& program = pass_.program;
        program.outputs.assign(kept.size(), {.kind = OutputKind::per_step, .step = {0, 15}});
        program.outputs.push_back({.kind = OutputKind::per_step, .step = {-1, ceiling_ + 1}});
        kept.push_back(rise - 1 + any_event() + next_state[value] - builder_.state(value));
        program.closing = {.inputs = 1, .outputs = std::vector<Linear>(kept.size())};
        program.step = builder_.finish(std::move(next_state), std::move(kept));
        return std::move(pass_);
    }

private:
    /// w + U[t] for a state's route of one rank, whatever the event; more than any U where it has none.
    struct Candidate {
        std::vector<Linear> terms;
        int most_skipped = 0;
    };

    [[nodiscard]] std::vector<StateWire> initial_state() const {
        std::vector<StateWire> wires;
        for (std::size_t wire = 0; wire < states_ * parts; ++wire) {
            wires.push_back({part_of(wire % parts, 0), {0, std::max(part_of(wire % parts, ceiling_), 1)}});
        }
        return wires;
    }

    /// U is 0 until the trace's last event. There a finished case must still get to an accepting state.
    [[nodiscard]] Linear held(std::uint32_t state, std::size_t part) const {
        const int distance = std::min(static_cast<int>(problem_.completions[state].size()), ceiling_);
        return builder_.state(state * parts + part) +
               (part_of(part, distance) - part_of(part, 0)) * builder_.input(problem_.activities);
    }

    [[nodiscard]] Linear any_event() const {
        std::vector<Linear> events;
        for (std::size_t activity = 0; activity < problem_.activities; ++activity) {
            events.push_back(builder_.input(activity));
        }
        return sum_of(events);
    }

    /// For each rank, the states that have one. An event picks its targets' values by products, and activities that
    /// send the same states to a target share one.
    std::vector<std::map<std::uint32_t, Candidate>> candidates() {
        using Readers = std::vector<std::pair<std::size_t, std::uint32_t>>;  // Ranks and states.
        const int no_route = ceiling_ + 2;
        std::vector<std::map<std::uint32_t, Candidate>> ranks(problem_.ranks.size());
        std::map<std::pair<std::uint32_t, std::uint32_t>, Readers> by_target_and_activity;
        for (std::size_t rank = 0; rank < ranks.size(); ++rank) {
            for (const Route& route : problem_.ranks[rank]) {
                Candidate& candidate = ranks[rank].try_emplace(route.from, Candidate{{no_route}}).first->second;
                candidate.terms.push_back((route.cost() - no_route) * builder_.input(route.activity));
                candidate.most_skipped = std::max(candidate.most_skipped, route.cost());
                by_target_and_activity[{route.target, route.activity}].emplace_back(rank, route.from);
            }
        }
        std::map<std::pair<std::uint32_t, Readers>, Linear> events;
        for (const auto& [key, readers] : by_target_and_activity) {
            events[{key.first, readers}] += builder_.input(key.second);
        }
        for (const auto& [key, event] : events) {
            const Linear product = builder_.pairs(held(key.first, value) + event) - held(key.first, pairs_of_value);
            for (const auto& [rank, state] : key.second) {
                ranks[rank][state].terms.push_back(product);
            }
        }
        return ranks;
    }

    /// Lowers `change`, which is what the event adds to the state's cost, and gives whether this candidate won.
    /// A tie between the first route and the log move goes to the route, and every other tie to what came first.
    Linear compare(std::size_t rank, std::uint32_t state, const Candidate& candidate, Linear& change) {
        const Linear difference = sum_of(candidate.terms) - held(state, value);
        const Range range{-1, ceiling_ + std::max(candidate.most_skipped, 2)};
        const Linear by_route = builder_.lookup(difference, range, [](int x) { return std::min(x, 1); });
        if (rank == 0) {
            change = by_route;
            return builder_.lookup(difference, range, [](int x) { return x <= 1 ? 1 : 0; });
        }
        const Linear gain = change - by_route;
        change -= builder_.lookup(gain, {-2, 2}, [](int x) { return std::max(x, 0); });
        return builder_.lookup(gain, {-2, 2}, [](int x) { return x > 0 ? 1 : 0; });
    }

    /// The least cost stays just if an edge with the event's activity leads to a state that has it. Else it rises by 1.
    Linear least_cost_rises() {
        std::map<std::uint32_t, std::set<std::uint32_t>> targets;
        for (const Automaton::State& state : problem_.automaton.states) {
            for (const Automaton::Edge& edge : state.edges) {
                targets[edge.activity].insert(edge.target);
            }
        }
        // The event's count of such states, in as many shares as keep each within a table.
        std::vector<Linear> counts;
        std::vector<int> most;
        for (const auto& [activity, all] : targets) {
            auto target = all.begin();
            for (std::size_t share = 0; target != all.end(); ++share) {
                std::vector<Linear> zeros;
                for (; target != all.end() && zeros.size() < max_lookup_degree; ++target) {
                    zeros.push_back(held(*target, is_zero));
                }
                counts.resize(std::max(counts.size(), share + 1));
                most.resize(counts.size());
                counts[share] += builder_.times_bit(builder_.input(activity), sum_of(zeros));
                most[share] = std::max(most[share], static_cast<int>(zeros.size()));
            }
        }
        Linear found;
        for (std::size_t share = 0; share < counts.size(); ++share) {
            found += builder_.refresh(counts[share], {0, most[share]}, [](int count) { return count > 0 ? 1 : 0; });
        }
        // Every state reads the answer, and reading a large table takes the model owner many products.
        constexpr int small_table = 16;
        const bool is_small = counts.empty() || most[0] <= small_table;
        return is_small ? 1 - found : builder_.refresh(found, {0, static_cast<int>(counts.size())}, [](int count) {
            return count == 0 ? 1 : 0;
        });
    }

    const Problem& problem_;
    std::size_t states_;
    int ceiling_;
    BackwardPass pass_;
    CircuitBuilder builder_;
};

}  // namespace

BackwardPass backward_pass(const Problem& problem) {
    return BackwardCompiler(problem).compile();
}

}  // namespace blindfit::alignment
