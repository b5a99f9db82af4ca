#include "model/automata/automaton.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <numeric>
#include <utility>

#include "blindfit/error.hpp"
#include "core/wording.hpp"
#include "model/automata/marking_graph.hpp"

namespace blindfit {
namespace {

using Numbers = std::vector<std::uint32_t>;

/// The subset construction: a state is the markings that the net can be in just after some trace.
Automaton determinise(const std::vector<MarkingNode>& nodes, Effort& effort) {
    std::map<Numbers, std::uint32_t> numbers{{{0}, 0}};
    std::vector<const Numbers*> subsets{&numbers.begin()->first};
    std::vector<std::size_t> seen_in(nodes.size(), SIZE_MAX);
    Automaton automaton;
    for (std::size_t from = 0; from < subsets.size(); ++from) {
        Automaton::State& state = automaton.states.emplace_back();
        std::map<std::uint32_t, Numbers> targets;
        for (Numbers pending = *subsets[from]; !pending.empty();) {
            const std::uint32_t marking = pending.back();
            pending.pop_back();
            if (std::exchange(seen_in[marking], from) == from) {
                continue;
            }
            const MarkingNode& node = nodes[marking];
            effort.spend(20 + 5 * node.silent.size() + 60 * node.visible.size());
            state.accepts = state.accepts || node.is_final;
            pending.insert(pending.end(), node.silent.begin(), node.silent.end());
            for (const Automaton::Edge& edge : node.visible) {
                targets[edge.activity].push_back(edge.target);
            }
        }
        for (auto& [activity, markings] : targets) {
            effort.spend(500);
            std::ranges::sort(markings);
            markings.erase(std::unique(markings.begin(), markings.end()), markings.end());
            const auto [entry, is_new] = numbers.try_emplace(markings, subsets.size());
            if (is_new) {
                subsets.push_back(&entry->first);
            }
            state.edges.push_back({activity, entry->second});
        }
    }
    return automaton;
}

/// Moore's refinement: for each state, a number that it shares with those that have the same future. A round looks only
/// at the states with an edge to one whose number has just changed.
Numbers classes_of(const Automaton& automaton, Effort& effort, std::size_t max_states) {
    Numbers classes(automaton.states.size());
    std::vector<Numbers> sources(classes.size());
    Numbers doubtful;
    for (std::uint32_t from = 0; from < classes.size(); ++from) {
        doubtful.push_back(from);
        std::ranges::for_each(automaton.states[from].edges,
                              [&](const auto& edge) { sources[edge.target].push_back(from); });
    }
    for (std::vector<std::size_t> sizes{classes.size()}; !doubtful.empty();) {
        std::map<Numbers, Numbers> by_future;
        for (const std::uint32_t from : std::exchange(doubtful, {})) {
            const Automaton::State& state = automaton.states[from];
            effort.spend(300 + 20 * state.edges.size());
            Numbers future{classes[from], state.accepts};
            for (const Automaton::Edge& edge : state.edges) {
                future.insert(future.end(), {edge.activity, classes[edge.target]});
            }
            by_future[future].push_back(from);
        }
        // The largest comes last, and keeps its number if it is all that is left of its class.
        std::vector<Numbers> parts;
        std::ranges::transform(by_future, std::back_inserter(parts),
                               [](auto& entry) { return std::move(entry.second); });
        std::ranges::stable_sort(parts, {}, &Numbers::size);
        for (const Numbers& part : parts) {
            if (std::size_t& size = sizes[classes[part.front()]]; size > part.size()) {
                size -= part.size();
                for (const std::uint32_t state : part) {
                    classes[state] = sizes.size();
                    doubtful.insert(doubtful.end(), sources[state].begin(), sources[state].end());
                }
                sizes.push_back(part.size());
            }
        }
        if (sizes.size() > max_states) {
            throw Error(ErrorCode::limit_exceeded,
                        fmt::format("the net's automaton has over {} states", format_count(max_states)));
        }
        std::ranges::sort(doubtful);
        doubtful.erase(std::unique(doubtful.begin(), doubtful.end()), doubtful.end());
    }
    return classes;
}

Automaton merge_classes(const Automaton& automaton, const Numbers& classes) {
    std::map<std::uint32_t, std::uint32_t> numbers{{classes[0], 0}};
    Numbers members{0};
    Automaton merged;
    for (std::size_t next = 0; next < members.size(); ++next) {
        for (Automaton::Edge& edge : merged.states.emplace_back(automaton.states[members[next]]).edges) {
            const auto [entry, is_new] = numbers.try_emplace(classes[edge.target], members.size());
            if (is_new) {
                members.push_back(edge.target);
            }
            edge.target = entry->second;
        }
    }
    return merged;
}

}  // namespace

std::size_t Automaton::edge_count() const {
    return std::accumulate(states.begin(), states.end(), std::size_t{0},
                           [](std::size_t sum, const State& state) { return sum + state.edges.size(); });
}

std::vector<Numbers> Automaton::completions() const {
    std::vector<Numbers> ways(states.size());
    std::vector<bool> known(states.size());
    std::transform(states.begin(), states.end(), known.begin(), std::mem_fn(&State::accepts));
    for (std::vector<bool> shorter; shorter != known;) {
        shorter = known;
        for (std::size_t from = 0; from < states.size(); ++from) {
            for (auto edge = states[from].edges.begin(); !known[from] && edge != states[from].edges.end(); ++edge) {
                if (shorter[edge->target]) {
                    ways[from] = ways[edge->target];
                    ways[from].insert(ways[from].begin(), edge->activity);
                    known[from] = true;
                }
            }
        }
    }
    return ways;
}

Automaton minimal_automaton(const std::vector<MarkingNode>& nodes, Effort& effort, std::size_t max_states) {
    const Automaton subsets = determinise(nodes, effort);
    return merge_classes(subsets, classes_of(subsets, effort, max_states));
}

}  // namespace blindfit
