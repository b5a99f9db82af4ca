#include "replay/rejected_runs.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <deque>
#include <set>

#include "core/option.hpp"
#include "core/text.hpp"
#include "model/automata/automaton.hpp"
#include "model/automata/marking_graph.hpp"
#include "replay/plain_replay.hpp"

namespace blindfit {
namespace {

/// Every check by replay waits for this search, so it gets a small share of what alignments may take.
constexpr std::uint64_t search_effort = full_automaton_effort / 10;

/// Follows the automaton and the replay side by side, breadth first. Throws Error (limit_exceeded) when the effort is
/// spent, with the shortest rejected run so far in `shortest`.
void search(const PetriNet& net, const PlainReplay& replay, StopFlag stop,
            std::optional<std::vector<std::uint32_t>>& shortest) {
    struct Visit {
        std::uint32_t state = 0;
        PlainReplay::Tokens tokens;
        std::vector<std::uint32_t> trace;
    };
    const Automaton automaton = automaton_of(net, search_effort, stop);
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

/// Without silent transitions and duplicate labels, replay has no choice to get wrong.
bool has_choices(const PetriNet& net) {
    return net.activities().size() < net.transitions.size();
}

}  // namespace

RejectedRun find_rejected_run(const PetriNet& net, int token_cap, StopFlag stop) {
    RejectedRun found;
    std::optional<std::vector<std::uint32_t>> shortest;
    try {
        if (has_choices(net)) {
            search(net, PlainReplay(net, token_cap), stop, shortest);
        }
    } catch (const Error& error) {
        throw_if_stopped(stop);
        found.cut_off = error.what();
    }
    if (shortest) {
        const std::vector<std::string> activities = net.activities();
        std::ranges::transform(*shortest, std::back_inserter(found.trace.emplace()),
                               [&](std::uint32_t at) { return activities[at]; });
    }
    return found;
}

Notes notes_on_rejected_runs(const PetriNet& net, int token_cap, StopFlag stop) {
    const auto [trace, cut_off] = find_rejected_run(net, token_cap, stop);
    if (trace) {
        return {warning(compose(
            "replay does not look ahead, and rejects this true run of the net{}: {}; {} judges every run rightly",
            cut_off ? " (the search for a shorter one was cut off)" : "",
            trace->empty() ? "the empty trace" : quote_some(*trace, trace->size()),
            option::method.with("alignments")))};
    }
    if (!cut_off) {
        return {};
    }
    const std::string unsure =
        fmt::format("the search for a true run that replay would reject was cut off, since {}", *cut_off);
    const std::vector<std::string> activities = net.activities();
    std::vector<std::string> labels;
    for (const std::size_t activity : PlainReplay(net, token_cap).ambiguous_activities()) {
        labels.push_back(activities[activity]);
    }
    if (labels.empty()) {
        return {{Note::Level::note, unsure}};
    }
    return {
        warning(fmt::format("several transitions share a label ({}); replay picks one without looking ahead, so it can "
                            "reject a true run; {}",
                            quote_some(labels), unsure))};
}

}  // namespace blindfit
