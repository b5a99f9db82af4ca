#pragma once

#include <map>
#include <optional>

#include "model/bpmn/diagram.hpp"

// What can be said of the tokens in one graph without following the states of the whole diagram.
namespace blindfit::model::bpmn {

/// Where the branches of a split meet again.
struct Block {
    std::size_t join = 0;
    std::vector<std::size_t> slots;  ///< For each flow out of the split, the flow into the join where its branch ends.
};

using Blocks = std::map<std::size_t, Block>;  ///< By the node that splits.

/// Absent unless all splits and joins pair up, with branches that nothing else enters or leaves. One token then never
/// meets another, and is alone when it ends.
[[nodiscard]] std::optional<Blocks> find_blocks(const Graph& graph);

/// Whether it can be shown that a token which ends, or throws, is always the last in the graph.
[[nodiscard]] bool ends_alone(const Graph& graph);

/// Where the tokens that leave a split together can go before any join has made one of them.
struct Collisions {
    std::vector<bool> shared;  ///< For each node, whether two of them can reach it.
    bool returns = false;      ///< One can come back to the split.
};

/// `node` is one of the graph's.
/// Conditions on the flows out of a task or event may exclude each other, so two such flows do not collide.
[[nodiscard]] Collisions find_collisions(const Graph& graph, const Node& node);

/// Whether it can be shown that a token always stays in the graph, unless an event stops it.
[[nodiscard]] bool never_empties(const Graph& graph);

}  // namespace blindfit::model::bpmn
