#pragma once

// What `inspect` says of a file.

#include "blindfit/blindfit.hpp"
#include "log/event_log.hpp"
#include "model/read_model.hpp"
#include "options/spelling.hpp"

namespace blindfit {

[[nodiscard]] Answer inspect(const EventLog& log, Spelling spelling);

/// Compiles the model, which was read as `net` says, for the bfv engine. `tell` hears the compiler's notes.
[[nodiscard]] Answer inspect(const Model& model, const Net& net, Spelling spelling, const NoteListener& tell = {});

}  // namespace blindfit
