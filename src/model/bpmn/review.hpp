#pragma once

#include "model/automata/explore.hpp"
#include "model/bpmn/diagram.hpp"

// What the user should hear about a diagram that can be read.
namespace blindfit::model::bpmn {

/// Notes and warnings on what is drawn. It also fills `draft.silent_events`.
void review_drawing(const Diagram& diagram, Draft& draft);

/// Warns of what was assumed, where no case can finish, and of activities that are in no finished case. `states` has
/// lost its dead ends, if any case `finishes`. Throws Error (invalid_model) if none does because the diagram is a
/// process map.
void review_runs(const XmlFile& file, const Diagram& diagram, const Guards& guards, const Exploration& states,
                 bool finishes, Draft& draft);

}  // namespace blindfit::model::bpmn
