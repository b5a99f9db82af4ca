#include "replay/rejected_runs.hpp"

#include <algorithm>
#include <deque>
#include <set>

#include "blindfit/error.hpp"
#include "model/automata/marking_graph.hpp"
#include "replay/plain_replay.hpp"
#include "replay/token_caps.hpp"

namespace blindfit {
namespace {

/// Every check by replay waits for this search, so it gets a small share of what alignments may take.
constexpr std::uint64_t search_effort = full_automaton_effort / 10;

/// Follows the automaton and the replay side by side, breadth first. Throws Error (limit_exceeded) when the effort is
/// spent, with the shortest rejected run so far in `shortest`.
void search(const PetriNet& net, const Automaton& automaton, const PlainReplay& replay, StopFlag stop,
            std::optional<std::vector<std::uint32_t>>& shortest) {
    struct Visit {
        std::uint32_t state = 0;
        PlainReplay::Tokens tokens;
        std::vector<std::uint32_t> trace;
    };
    const auto completions = automaton.completions();
    const auto reject = [&](std::vector<std::uint32_t> trace, std::uint32_t state) {
        trace.insert(trace.end(), completions[state].begin(), completions[state].end());
        shortest = shortest && shortest->size() <= trace.size() ? *shortest : trace;
    };
    Effort effort(search_effort, stop);
    std::deque<Visit> pending{{0, replay.start()}};
    std::set<std::pair<std::uint32_t, PlainReplay::Tokens>> seen{{0, replay.start()}};
    for (; !pending.empty() && !(shortest && pending.front().trace.size() >= shortest->size()); pending.pop_front()) {
        const Visit& visit = pending.front();
        const Automaton::State& state = automaton.states[visit.state];
        effort.spend((1 + state.edges.size()) * (1000 + 20 * (net.places.size() + net.transitions.size())));
        if (state.accepts && !replay.ends_fit(visit.tokens)) {
            reject(visit.trace, visit.state);
        }
        for (const Automaton::Edge& edge : state.edges) {
            std::vector<std::uint32_t> trace = visit.trace;
            trace.push_back(edge.activity);
            if (const auto tokens = replay.after(visit.tokens, static_cast<std::int32_t>(edge.activity)); !tokens) {
                reject(trace, edge.target);
            } else if (seen.emplace(edge.target, *tokens).second) {
                pending.push_back({edge.target, *tokens, trace});
            }
        }
    }
}

}  // namespace

bool plainly_accepts_every_run(const PetriNet& net, int token_cap) {
    return net.activities().size() == net.transitions.size() && token_caps(net, token_cap).notes.empty();
}

RejectedRun find_rejected_run(const PetriNet& net, const Automaton& automaton, int token_cap, StopFlag stop) {
    RejectedRun found;
    std::optional<std::vector<std::uint32_t>> shortest;
    try {
        search(net, automaton, PlainReplay(net, token_cap), stop, shortest);
    } catch (const Error&) {
        throw_if_stopped(stop);
        found.is_cut_off = true;
    }
    if (shortest) {
        const std::vector<std::string> activities = net.activities();
        std::ranges::transform(*shortest, std::back_inserter(found.trace.emplace()),
                               [&](std::uint32_t at) { return activities[at]; });
    }
    return found;
}

}  // namespace blindfit
