#pragma once

#include <vector>

#include "model/bpmn/diagram.hpp"

// Which event catches an error, a cancellation or an escalation.
namespace blindfit::model::bpmn {

/// Of some boundary events or event subprocesses of a graph, those that suit a throwing event best, if any does.
[[nodiscard]] std::vector<std::size_t> catchers_of(const Node& thrower, const Graph& graph,
                                                   const std::vector<std::size_t>& candidates);

/// Sets `is_sought`, `is_thrown_to` and `leaks` throughout the diagram.
void trace_throws(Diagram& diagram);

}  // namespace blindfit::model::bpmn
