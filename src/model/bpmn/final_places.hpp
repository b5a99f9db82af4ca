#pragma once

#include "model/reading/draft.hpp"

// A BPMN process is complete when no token is left, however many ends were reached. A net needs one final marking.
namespace blindfit::model {

/// Takes a net that is complete when it is empty, and gives it final places that are full exactly then.
///
/// The replay fires a silent transition only for the sake of its outputs, so a silent end must fill a final place.
/// Each final place closes one *thread*: a set of places that starts with one token, and to which no transition adds
/// more than it takes. Whatever takes the token out of the thread puts it in the final place. Alternative ends share
/// a thread, and parallel ones get one each. Warns of a silent end that lies on no thread.
void add_final_places(Draft& draft);

}  // namespace blindfit::model
