#pragma once

#include <optional>
#include <set>
#include <string>

#include "model/bpmn/drawn.hpp"

namespace blindfit::testing::drawn {

/// The sequences of at most `longest` completions after which a case is over, by the execution semantics of BPMN 2.0
/// (chapter 13): tokens lie on flows, and every activity and subprocess that runs is an instance of its own. It knows
/// no Petri net and shares no code with the product. Absent if it meets more than `most_states` states.
[[nodiscard]] std::optional<std::set<std::string>> play(const Diagram& diagram, std::size_t longest,
                                                        std::size_t most_states);

}  // namespace blindfit::testing::drawn
