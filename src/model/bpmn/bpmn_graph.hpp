#pragma once

#include <string>
#include <vector>

#include "model/reading/xml.hpp"

namespace blindfit::model::bpmn {

enum class Kind { activity, start, event, exclusive, parallel };

/// Whether an activity has a loop marker, and the fewest times that it then runs.
enum class Loop { none, zero_or_more, one_or_more };

struct Flow {
    std::string id;
    std::size_t target = 0;
};

struct Node {
    Element element;
    std::string id;
    Kind kind = Kind::event;
    Loop loop = Loop::none;
    bool aborts = false;  ///< An end event that also stops all other branches.
    std::size_t incoming = 0;
    std::vector<Flow> outgoing;
};

/// The control flow of one process or subprocess. Every activity can be reached from a start.
struct Graph {
    std::vector<Node> nodes;
    std::vector<std::size_t> starts;
    /// Start events are alternatives. Without any, all nodes that no flow enters start together.
    bool starts_together = false;
};

/// Whether a process or subprocess has an activity inside it.
[[nodiscard]] bool has_content(Element scope);

/// Throws Error (invalid_model) for broken flows, and for elements that have no exact translation.
[[nodiscard]] Graph read_graph(const XmlFile& file, Element scope);

}  // namespace blindfit::model::bpmn
