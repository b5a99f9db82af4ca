#pragma once

#include <set>
#include <string>

#include "model/read_model.hpp"
#include "support/errors.hpp"
#include "support/readers.hpp"

namespace blindfit::testing {

/// Sequences of labels, each written without separators.
using Runs = std::set<std::string>;

/// By exhaustive search, all that lead from the initial to the final marking and have at most `longest` bytes.
/// The net must be bounded.
[[nodiscard]] Runs runs_of(const PetriNet& net, std::size_t longest = 6);

[[nodiscard]] std::size_t count_silent(const PetriNet& net);

/// "i | a: i > 2*p | _: 2*p > o | o": the initial marking, each transition, and the final marking.
[[nodiscard]] std::string sketch(const PetriNet& net);

[[nodiscard]] inline Model model_of(std::string_view content, const ModelOptions& options = {}) {
    return parse_model(content, "m", options);
}

[[nodiscard]] std::string model_refusal(std::string_view content, const ModelOptions& options = {},
                                        ErrorCode code = ErrorCode::invalid_model);

/// A sequenceFlow for each step of each path in "s>a>e a>b", with ids such as "s-a".
[[nodiscard]] std::string bpmn_flows(const std::string& paths);

/// A task for each letter, with that letter as its id and name.
[[nodiscard]] std::string bpmn_tasks(std::string_view letters);

/// A file of one process, which has the start event "S" and the end event "E" besides `content`.
[[nodiscard]] std::string bpmn_file(const std::string& content);

/// Reads such a file, with these nodes and the flows of these paths.
[[nodiscard]] inline Model diagram(const std::string& nodes, const std::string& paths,
                                   const ModelOptions& options = {}) {
    return model_of(bpmn_file(bpmn_flows(paths) + nodes), options);
}

[[nodiscard]] inline std::string diagram_refusal(const std::string& nodes, const std::string& paths) {
    return model_refusal(bpmn_file(nodes + bpmn_flows(paths)));
}

}  // namespace blindfit::testing
