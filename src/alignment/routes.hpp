#pragma once

// The ways through an automaton that an alignment chooses among. V[q] is the least cost of explaining the rest of a
// trace from state q.

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "model/automata/automaton.hpp"

namespace blindfit::alignment {

/// A way to match an event from a state: `cost` model moves to the state `via`, and then the event's activity.
struct Route {
    std::uint32_t from = 0;
    std::uint32_t activity = 0;
    std::uint32_t via = 0;
    std::uint32_t target = 0;
    int cost = 0;
};

/// Sorted by their state, and the cheapest of a state and activity first.
using Routes = std::vector<Route>;

/// The shortest ways between all states. Of several, each is the first in the order of the activities.
class Ways {
public:
    static constexpr int too_far = 1 << 20;

    /// The automaton must outlive this.
    explicit Ways(const Automaton& automaton);

    [[nodiscard]] int distance(std::uint32_t from, std::uint32_t to) const { return trees_[from].distance[to]; }
    [[nodiscard]] std::vector<Automaton::Edge> between(std::uint32_t from, std::uint32_t to) const;

    /// The nearest accepting state, and the distance to it.
    [[nodiscard]] std::uint32_t end_of(std::uint32_t from) const { return trees_[from].end; }
    [[nodiscard]] int to_finish(std::uint32_t from) const { return distance(from, end_of(from)); }

    /// All routes but those whose target an earlier one reaches as cheaply by further model moves. It stops when it has
    /// over `most`.
    [[nodiscard]] Routes routes(std::size_t activities, std::size_t most, StopFlag stop) const;

private:
    struct Tree {
        std::vector<std::uint32_t> order;
        std::vector<int> distance;
        std::vector<std::pair<std::uint32_t, std::uint32_t>> came_by;  ///< An activity, and the state before it.
        std::uint32_t end = 0;
    };

    const Automaton& automaton_;
    std::vector<Tree> trees_;
};

/// Small bounds on how much dearer one state can be than another, whatever the trace.
class Leads {
public:
    static constexpr int largest = 14;

    /// Beyond a fixed effort, it knows no bound.
    Leads(const Automaton& automaton, std::size_t activities, const Routes& routes, StopFlag stop);

    /// V[other] - V[state] is at most this. It is 0 just if every run from `state` is one from `other`.
    [[nodiscard]] std::optional<int> of(std::uint32_t state, std::uint32_t other) const;

private:
    std::vector<std::vector<std::uint8_t>> bounds_;
};

/// Rank 0 has the first route of each state and activity, rank 1 the next where there is one, and so on. A route that
/// never beats an earlier one is left out.
[[nodiscard]] std::vector<Routes> ranks_of(const Routes& routes, std::size_t activities, const Leads& leads);

/// Those that tracking takes: the one that skips least, and of several the one that ends nearest to finishing.
[[nodiscard]] Routes routes_of_the_walk(const Routes& routes, const Ways& ways);

}  // namespace blindfit::alignment
