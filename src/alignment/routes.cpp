#include "alignment/passes.hpp"

#include <algorithm>
#include <tuple>

namespace blindfit::alignment {
namespace {

constexpr int too_far = 1 << 20;

/// A breadth-first search of limited depth.
struct Reach {
    Reach(const Automaton& automaton, std::uint32_t start, int depth)
        : order{start}, distance(automaton.states.size(), too_far), came_by(distance.size()) {
        distance[start] = 0;
        for (std::size_t next = 0; next < order.size() && distance[order[next]] < depth; ++next) {
            const std::uint32_t from = order[next];
            for (const Automaton::Edge& edge : automaton.states[from].edges) {
                if (distance[edge.target] == too_far) {
                    distance[edge.target] = distance[from] + 1;
                    came_by[edge.target] = {edge.activity, from};
                    order.push_back(edge.target);
                }
            }
        }
    }

    [[nodiscard]] std::vector<std::uint32_t> way_to(std::uint32_t state) const {
        std::vector<std::uint32_t> activities(distance[state]);
        for (auto activity = activities.rbegin(); activity != activities.rend(); ++activity) {
            std::tie(*activity, state) = came_by[state];
        }
        return activities;
    }

    std::vector<std::uint32_t> order;
    std::vector<int> distance;
    std::vector<std::pair<std::uint32_t, std::uint32_t>> came_by;  ///< An activity, and the state before it.
};

}  // namespace

std::vector<Rank> routes_of(const Automaton& automaton, int most_skipped, StopFlag stop) {
    std::vector<Reach> reach;
    std::size_t activities = 0;
    for (std::uint32_t state = 0; state < automaton.states.size(); ++state) {
        reach.emplace_back(automaton, state, most_skipped);
        for (const Automaton::Edge& edge : automaton.states[state].edges) {
            activities = std::max<std::size_t>(activities, edge.activity + 1);
        }
    }
    std::vector<Rank> ranks;
    for (std::uint32_t from = 0; from < automaton.states.size(); ++from) {
        throw_if_stopped(stop);
        std::vector<std::vector<std::pair<int, std::uint32_t>>> found(activities);  // Each route's cost and target.
        for (const std::uint32_t via : reach[from].order) {
            const int cost = reach[from].distance[via];
            for (const Automaton::Edge& edge : automaton.states[via].edges) {
                auto& rivals = found[edge.activity];
                const auto is_as_good = [&](const auto& rival) {
                    return rival.first + reach[rival.second].distance[edge.target] <= cost;
                };
                if (std::ranges::none_of(rivals, is_as_good)) {
                    ranks.resize(std::max(ranks.size(), rivals.size() + 1));
                    ranks[rivals.size()].push_back({from, edge.activity, edge.target, reach[from].way_to(via)});
                    rivals.emplace_back(cost, edge.target);
                }
            }
        }
    }
    return ranks;
}

}  // namespace blindfit::alignment
