#pragma once

#include "description/compiled_model.hpp"
#include "model/petri_net.hpp"
#include "program/output_names.hpp"

namespace blindfit {

/// Compiles a validated net for token replay. Throws Error (invalid_usage, limit_exceeded, cancelled).
[[nodiscard]] CompiledModel compile(const PetriNet& net, const CompileOptions& options = {});

/// Throws Error (limit_exceeded) for a net that only a model with hidden steps can have.
void require_room_for_tokens(const PetriNet& net);

}  // namespace blindfit
