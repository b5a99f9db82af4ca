#pragma once

#include "description/compiled_model.hpp"
#include "model/automata/automaton.hpp"

namespace blindfit {

/// Throws as automaton_of does.
[[nodiscard]] Automaton automaton_to_walk(const PetriNet& net, StopFlag stop);

/// Compiles a net, whose automaton is given, to a walk: for tracking at any level, or for another method's verdict.
/// docs/tracking.md gives the rules. Throws Error (invalid_usage; invalid_model if the options have too few states).
[[nodiscard]] CompiledModel compile_walk(const PetriNet& net, const Automaton& automaton,
                                         const CompileOptions& options);

}  // namespace blindfit
