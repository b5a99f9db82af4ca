#include "alignment/routes.hpp"

#include <algorithm>
#include <tuple>

namespace blindfit::alignment {

Ways::Ways(const Automaton& automaton) : automaton_(automaton) {
    const std::size_t states = automaton.states.size();
    for (std::uint32_t start = 0; start < states; ++start) {
        Tree& tree = trees_.emplace_back(Tree{{start}, std::vector(states, too_far)});
        tree.came_by.resize(states);
        tree.distance[start] = 0;
        for (std::size_t next = 0; next < tree.order.size(); ++next) {
            const std::uint32_t from = tree.order[next];
            for (const Automaton::Edge& edge : automaton.states[from].edges) {
                if (tree.distance[edge.target] == too_far) {
                    tree.distance[edge.target] = tree.distance[from] + 1;
                    tree.came_by[edge.target] = {edge.activity, from};
                    tree.order.push_back(edge.target);
                }
            }
        }
        tree.end = *std::ranges::find_if(tree.order, [&](std::uint32_t at) { return automaton.states[at].accepts; });
    }
}

std::vector<Automaton::Edge> Ways::between(std::uint32_t from, std::uint32_t to) const {
    std::vector<Automaton::Edge> edges(distance(from, to));
    for (auto edge = edges.rbegin(); edge != edges.rend(); ++edge) {
        edge->target = to;
        std::tie(edge->activity, to) = trees_[from].came_by[to];
    }
    return edges;
}

Routes Ways::routes(std::size_t activities, std::size_t most, StopFlag stop) const {
    Routes all;
    for (std::uint32_t from = 0; from < trees_.size() && all.size() <= most; ++from) {
        throw_if_stopped(stop);
        std::vector<Routes> found(activities);
        for (const std::uint32_t via : trees_[from].order) {
            for (const Automaton::Edge& edge : automaton_.states[via].edges) {
                const Route route{from, edge.activity, via, edge.target, distance(from, via)};
                const auto is_as_good = [&](const Route& rival) {
                    return rival.cost + distance(rival.target, route.target) <= route.cost;
                };
                if (std::ranges::none_of(found[route.activity], is_as_good)) {
                    all.push_back(found[route.activity].emplace_back(route));
                }
            }
        }
    }
    return all;
}

// A game: one player follows any run from `state`, and the other answers each step from `other`, by a route or by a
// log move. What the answers can be made to cost bounds the distance between the runs, and so that between the V.
Leads::Leads(const Automaton& automaton, std::size_t activities, const Routes& routes, StopFlag stop) {
    constexpr std::uint64_t effort = 600'000'000;
    constexpr int unknown = largest + 1;
    const std::size_t states = automaton.states.size();
    std::vector<Routes> by_activity(activities);
    std::ranges::for_each(routes, [&](const Route& route) { by_activity[route.activity].push_back(route); });

    std::vector<std::uint8_t> to_finish(states);
    std::ranges::transform(automaton.completions(), to_finish.begin(),
                           [&](const auto& way) { return std::min<std::size_t>(way.size(), unknown); });
    for (const Automaton::State& state : automaton.states) {
        bounds_.push_back(state.accepts ? to_finish : std::vector<std::uint8_t>(states));
    }
    std::uint64_t spent = 0;
    std::vector<std::uint8_t> answers(states);
    for (decltype(bounds_) before; before != bounds_;) {
        before = bounds_;
        for (std::size_t state = states; state-- > 0;) {
            throw_if_stopped(stop);
            for (const Automaton::Edge& edge : automaton.states[state].edges) {
                const std::vector<std::uint8_t>& then = bounds_[edge.target];
                std::ranges::transform(then, answers.begin(), [&](int bound) { return std::min(bound + 1, +unknown); });
                for (const Route& route : by_activity[edge.activity]) {
                    answers[route.from] = std::min<int>(answers[route.from], route.cost + then[route.target]);
                }
                std::ranges::transform(bounds_[state], answers, bounds_[state].begin(), std::ranges::max);
                spent += states + by_activity[edge.activity].size();
            }
            if (spent > effort) {
                bounds_.clear();
                return;
            }
        }
    }
}

std::optional<int> Leads::of(std::uint32_t state, std::uint32_t other) const {
    return bounds_.empty() || bounds_[state][other] > largest ? std::nullopt
                                                              : std::optional<int>(bounds_[state][other]);
}

std::vector<Routes> ranks_of(const Routes& routes, std::size_t activities, const Leads& leads) {
    std::vector<Routes> ranks;
    std::vector<Routes> found(activities);
    for (const Route& route : routes) {
        Routes& rivals = found[route.activity];
        std::erase_if(rivals, [&](const Route& rival) { return rival.from != route.from; });
        const auto is_as_good = [&](const Route& rival) {
            return rival.cost + leads.of(route.target, rival.target).value_or(Ways::too_far) <= route.cost;
        };
        if (std::ranges::none_of(rivals, is_as_good)) {
            ranks.resize(std::max(ranks.size(), rivals.size() + 1));
            ranks[rivals.size()].push_back(route);
            rivals.push_back(route);
        }
    }
    return ranks;
}

Routes routes_of_the_walk(const Routes& routes, const Ways& ways) {
    Routes best = routes;
    std::ranges::sort(best, {}, [&](const Route& route) {
        return std::tuple(route.from, route.activity, route.cost, ways.to_finish(route.target), route.target);
    });
    const auto is_same_move = [](const Route& a, const Route& b) {
        return a.from == b.from && a.activity == b.activity;
    };
    best.erase(std::unique(best.begin(), best.end(), is_same_move), best.end());
    return best;
}

}  // namespace blindfit::alignment
