#pragma once

#include <vector>

#include "model/bpmn/source.hpp"

// From a file to a Diagram. What is wrong is kept in the Source, so that one refusal can name it all.
namespace blindfit::model::bpmn {

/// The processes that a case runs through: the only one, the one that --net names, or all with --all-pools.
[[nodiscard]] std::vector<Element> choose_pools(const Source& source, const ModelOptions& options, Draft& draft);

/// What an element says of itself, without its flows or content.
[[nodiscard]] Node read_node(Source& source, Element element, Kind kind);

/// One process or subprocess, without the content of its activities.
[[nodiscard]] Graph read_graph(Source& source, Element scope);

/// The pools, with their subprocesses and the processes that they call.
[[nodiscard]] Diagram read_diagram(Source& source, const std::vector<Element>& pools);

/// Ties the pools together by their message flows, and by the signals that start them.
void connect_pools(const Source& source, Diagram& diagram, Draft& draft);

}  // namespace blindfit::model::bpmn
