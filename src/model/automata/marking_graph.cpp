#include "model/automata/marking_graph.hpp"

#include <algorithm>

#include "blindfit/error.hpp"

namespace blindfit {

void Effort::spend(std::uint64_t steps) {
    throw_if_stopped(stop_);
    if (steps > left_) {
        throw Error(ErrorCode::limit_exceeded, "the net has too many interleavings to follow");
    }
    left_ -= steps;
}

bool drop_dead_ends(std::vector<MarkingNode>& nodes) {
    std::vector<std::vector<std::uint32_t>> sources(nodes.size());
    std::vector<std::uint32_t> pending;
    std::vector<bool> can_end(nodes.size());
    for (std::uint32_t from = 0; from < nodes.size(); ++from) {
        std::ranges::for_each(nodes[from].silent, [&](std::uint32_t to) { sources[to].push_back(from); });
        std::ranges::for_each(nodes[from].visible, [&](const auto& edge) { sources[edge.target].push_back(from); });
        if (nodes[from].is_final) {
            can_end[from] = true;
            pending.push_back(from);
        }
    }
    for (std::size_t next = 0; next < pending.size(); ++next) {
        for (const std::uint32_t source : sources[pending[next]]) {
            if (!can_end[source]) {
                can_end[source] = true;
                pending.push_back(source);
            }
        }
    }
    if (!can_end[0]) {
        return false;
    }
    for (MarkingNode& node : nodes) {
        std::erase_if(node.silent, [&](std::uint32_t to) { return !can_end[to]; });
        std::erase_if(node.visible, [&](const Automaton::Edge& edge) { return !can_end[edge.target]; });
    }
    return true;
}

}  // namespace blindfit
