#include "model/bpmn/threads.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "model/reduce.hpp"

namespace blindfit::model::bpmn {
namespace {

/// The search for a second token can take exponential time, so it gives up after looking at this many places.
constexpr std::int64_t token_search_budget = 20'000'000;

bool spawns(const Graph& graph, const Node& node) {
    return std::ranges::any_of(node.boundaries, [&](std::size_t event) { return !graph.nodes[event].interrupts; });
}

class BlockFinder {
public:
    explicit BlockFinder(const Graph& graph) : graph_(graph), owners_(graph.nodes.size()) {}

    std::optional<Blocks> find() {
        Branch whole;
        whole.open = graph_.starts;
        const bool pairs_up =
            (!graph_.starts_together || graph_.starts.size() <= 1) && follow(whole, 0) && whole.exits.empty();
        return pairs_up ? std::optional(std::move(blocks_)) : std::nullopt;
    }

private:
    /// Where one token can go.
    struct Branch {
        std::vector<std::size_t> open;
        std::set<std::pair<std::size_t, std::size_t>> exits;  ///< Joins, and their slots.
        bool can_end = false;
    };

    void go(Branch& branch, const Flow& flow) const {
        if (graph_.nodes[flow.target].joins()) {
            branch.exits.emplace(flow.target, flow.slot);
        } else {
            branch.open.push_back(flow.target);
        }
    }

    bool follow(Branch& branch, std::size_t depth) {
        const std::size_t owner = ++branches_;
        while (!branch.open.empty()) {
            const std::size_t at = branch.open.back();
            const Node& node = graph_.nodes[at];
            branch.open.pop_back();
            if (owners_[at] == owner) {
                continue;
            }
            if (std::exchange(owners_[at], owner) != 0 || spawns(graph_, node)) {
                return false;
            }
            branch.can_end = branch.can_end || node.outgoing.empty() || node.leaks;
            branch.open.insert(branch.open.end(), node.boundaries.begin(), node.boundaries.end());
            if (!node.forks() && (node.kind != Kind::inclusive || node.outgoing.size() <= 1)) {
                std::ranges::for_each(node.outgoing, [&](const Flow& flow) { go(branch, flow); });
            } else if (depth < max_model_nesting && pair_up(at, depth)) {
                branch.open.push_back(blocks_[at].join);
            } else {
                return false;
            }
        }
        return true;
    }

    bool pair_up(std::size_t split, std::size_t depth) {
        const Node& node = graph_.nodes[split];
        std::set<std::size_t> joins;
        for (const Flow& flow : node.outgoing) {
            Branch branch;
            go(branch, flow);
            if (!follow(branch, depth + 1) || branch.can_end || branch.exits.size() != 1) {
                return false;
            }
            joins.insert(branch.exits.begin()->first);
            blocks_[split].join = branch.exits.begin()->first;
            blocks_[split].slots.push_back(branch.exits.begin()->second);
        }
        const Node& join = graph_.nodes[*joins.begin()];
        const std::size_t always = node.count_flows(Taken::always);
        return joins.size() == 1 && join.incoming == node.outgoing.size() &&
               (always == node.outgoing.size() || (always == 0 && join.kind == Kind::inclusive));
    }

    const Graph& graph_;
    std::vector<std::size_t> owners_;  ///< For each node, the number of its branch, or 0.
    std::size_t branches_ = 0;
    Blocks blocks_;
};

/// A net with a step for each node, in which only the ends are visible. Absent where the graph needs more than a net.
std::optional<PetriNet> outline_of(const Graph& graph) {
    std::vector<std::size_t> first_places;
    std::size_t count = 2;
    for (const Node& node : graph.nodes) {
        first_places.push_back(std::exchange(count, count + (node.joins() ? node.incoming : 1)));
    }
    const auto before = [&](std::size_t node, std::size_t slot = 0) {
        return static_cast<PlaceId>(first_places[node] + (graph.nodes[node].joins() ? slot : 0));
    };
    PetriNet net{std::vector<Place>(count)};
    net.places[0].initial_tokens = 1;
    const auto add = [&](const std::vector<PlaceId>& inputs, const std::vector<PlaceId>& outputs, bool as_choice) {
        if (outputs.empty()) {
            net.transitions.push_back({"", "end", arcs_to(inputs), {{PlaceId{1}}}});
        } else if (!as_choice) {
            net.transitions.push_back({"", std::nullopt, arcs_to(inputs), arcs_to(outputs)});
        }
        for (std::size_t i = 0; as_choice && i < outputs.size(); ++i) {
            net.transitions.push_back({"", std::nullopt, arcs_to(inputs), {{outputs[i]}}});
        }
    };
    std::vector<PlaceId> starts(graph.starts.size());
    std::ranges::transform(graph.starts, starts.begin(), before);
    add({PlaceId{0}}, starts, !graph.starts_together);
    for (std::size_t at = 0; at < graph.nodes.size(); ++at) {
        const Node& node = graph.nodes[at];
        if (!node.reachable) {
            continue;
        }
        if (spawns(graph, node) || (node.kind == Kind::inclusive && node.joins()) ||
            (node.forks() && node.count_flows(Taken::maybe) > 0)) {
            return std::nullopt;
        }
        std::vector<PlaceId> inputs;
        for (std::size_t slot = 0; slot < (node.joins() ? node.incoming : 1); ++slot) {
            inputs.push_back(before(at, slot));
        }
        std::vector<PlaceId> outputs(node.outgoing.size());
        std::ranges::transform(node.outgoing, outputs.begin(),
                               [&](const Flow& flow) { return before(flow.target, flow.slot); });
        add(inputs, outputs, node.chooses_one());
        std::ranges::for_each(node.boundaries, [&](std::size_t event) { add(inputs, {before(event)}, false); });
        if (node.leaks) {
            add(inputs, {}, false);
        }
    }
    return net;
}

using TokenCounts = std::vector<int>;

std::optional<TokenCounts> after_firing(TokenCounts marking, const Transition& transition) {
    for (const Arc& arc : transition.inputs) {
        if ((marking[index_of(arc.place)] -= arc.weight) < 0) {
            return std::nullopt;
        }
    }
    for (const Arc& arc : transition.outputs) {
        marking[index_of(arc.place)] += arc.weight;
    }
    return marking;
}

/// The nodes that tokens on these flows can set off by themselves, up to their return to the split.
std::vector<bool> set_off_by(const Graph& graph, std::size_t split, std::vector<const Flow*> open) {
    std::vector<bool> reached(graph.nodes.size());
    std::map<std::size_t, std::size_t> arrivals;
    while (!open.empty()) {
        const std::size_t at = open.back()->target;
        const Node& node = graph.nodes[at];
        open.pop_back();
        if (reached[at] || (node.joins() && ++arrivals[at] < node.incoming)) {
            continue;
        }
        reached[at] = true;
        if (at != split) {
            std::ranges::for_each(node.outgoing, [&](const Flow& flow) { open.push_back(&flow); });
        }
    }
    return reached;
}

}  // namespace

std::optional<Blocks> find_blocks(const Graph& graph) {
    return BlockFinder(graph).find();
}

bool ends_alone(const Graph& graph) {
    std::optional<PetriNet> net = outline_of(graph);
    if (!net) {
        return false;
    }
    reduce(*net);  // Well-structured parts shrink to nothing before the search.
    TokenCounts initial(net->places.size());
    std::ranges::transform(net->places, initial.begin(), &Place::initial_tokens);
    std::set<TokenCounts> seen{initial};
    std::vector<TokenCounts> pending{initial};
    for (std::int64_t budget = token_search_budget; !pending.empty();) {
        const TokenCounts marking = std::move(pending.back());
        pending.pop_back();
        for (const Transition& transition : net->transitions) {
            const std::optional<TokenCounts> next = after_firing(marking, transition);
            budget -= std::ssize(marking) + 16;
            if (budget <= 0 || (next && transition.label && std::accumulate(next->begin(), next->end(), 0) > 1)) {
                return false;
            }
            if (next && seen.insert(*next).second) {
                pending.push_back(*next);
            }
        }
    }
    return true;
}

Collisions find_collisions(const Graph& graph, const Node& node) {
    const auto split = static_cast<std::size_t>(&node - graph.nodes.data());
    const Taken counted = node.kind == Kind::inclusive ? Taken::maybe : Taken::always;
    Collisions found{std::vector<bool>(graph.nodes.size())};
    for (const Flow& flow : node.outgoing) {
        if (flow.taken != counted) {
            continue;
        }
        std::vector<const Flow*> siblings;
        for (const Flow& other : node.outgoing) {
            if (&other != &flow && (flow.taken == Taken::always || other.taken == Taken::maybe)) {
                siblings.push_back(&other);
            }
        }
        const std::vector<bool> own = set_off_by(graph, split, {&flow});
        const std::vector<bool> theirs = set_off_by(graph, split, std::move(siblings));
        found.returns = found.returns || own[split];
        for (std::size_t at = 0; at < own.size(); ++at) {
            found.shared[at] = found.shared[at] || (own[at] && theirs[at]);
        }
    }
    return found;
}

bool never_empties(const Graph& graph) {
    // The largest set of nodes from which a token cannot leave without leaving another in the set.
    std::vector<bool> traps(graph.nodes.size(), true);
    const auto is_trap = [&](std::size_t node) -> bool { return traps[node]; };
    const auto leads_to_trap = [&](const Flow& flow) { return is_trap(flow.target); };
    for (bool changed = true; std::exchange(changed, false);) {
        for (std::size_t at = traps.size(); at-- > 0;) {
            const Node& node = graph.nodes[at];
            const bool surely =
                node.kind != Kind::exclusive && std::ranges::any_of(node.outgoing, [&](const Flow& flow) {
                    return flow.taken == Taken::always && leads_to_trap(flow);
                });
            const bool keeps = !node.outgoing.empty() && (surely || std::ranges::all_of(node.outgoing, leads_to_trap));
            if (traps[at] && !(keeps && std::ranges::all_of(node.boundaries, is_trap))) {
                traps[at] = false;
                changed = true;
            }
        }
    }
    return graph.starts_together ? std::ranges::any_of(graph.starts, is_trap)
                                 : std::ranges::all_of(graph.starts, is_trap);
}

}  // namespace blindfit::model::bpmn
