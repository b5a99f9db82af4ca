#pragma once

#include <map>
#include <vector>

#include "model/bpmn/threads.hpp"

// Decides which parts of a diagram a plain net can express, and which need guards.
namespace blindfit::model::bpmn {

/// What a non-interrupting boundary event or event subprocess sets off.
struct Handler {
    /// The nodes that only its token reaches. Empty if that token goes on to steps which others reach too.
    std::vector<std::size_t> nodes;
    bool fires_once = false;  ///< For each run of the activity or process that it belongs to.
    /// A run of it shows as at most one event, so runs that overlap look like runs that follow each other.
    bool is_one_step = false;
};

struct GraphPlan {
    std::optional<Blocks> blocks;
    bool has_inclusive_joins = false;
    bool may_overlap = false;  ///< A second run of it might start before the first is over.
    /// Its end has to wait until it is empty, or an event has to empty it.
    bool is_framed = false;
    /// For each activity, whether a token must show that it runs, because an event empties it or happens only once.
    std::vector<bool> framed_nodes;
    std::map<std::size_t, Handler> handlers;
};

/// One for each graph.
[[nodiscard]] std::vector<GraphPlan> plan_translation(const Diagram& diagram);

/// The elements that a plain net cannot express.
[[nodiscard]] std::vector<Element> beyond_plain_nets(const Diagram& diagram);

/// Whether a run of a graph shows as at most one event, and touches nothing outside it.
[[nodiscard]] bool is_one_step(const Graph& graph);

}  // namespace blindfit::model::bpmn
