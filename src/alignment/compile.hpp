#pragma once

#include "description/compiled_model.hpp"
#include "model/automata/automaton.hpp"

namespace blindfit {

/// The automaton that alignments run on. Throws as automaton_of does, with a pointer to replay.
[[nodiscard]] Automaton automaton_to_align(const PetriNet& net, StopFlag stop);

/// Compiles a validated net, whose automaton is given, for alignments from `counters` on. docs/alignments.md gives the
/// method. Throws Error (invalid_usage, limit_exceeded, cancelled).
[[nodiscard]] CompiledModel compile_alignments(const PetriNet& net, const Automaton& automaton,
                                               const CompileOptions& options);

}  // namespace blindfit
