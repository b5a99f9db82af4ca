#pragma once

#include <vector>

#include "replay/compile.hpp"

namespace blindfit {

/// Compiles a validated net by the method of the options. A verdict is a walk wherever it can be, and replay that is
/// not proved to accept every run has one as its referee.
/// Throws Error (invalid_usage, invalid_model, limit_exceeded, cancelled).
[[nodiscard]] CompiledModel compile_model(const PetriNet& net, const CompileOptions& options);

/// The same, but replay has both its circuits and any walk, so that one shape serves every engine and net.
[[nodiscard]] CompiledModel compile_for_shape(const PetriNet& net, CompileOptions options);

/// The least shape to which all these can be padded, with the work that they then take. Throws Error (invalid_usage).
[[nodiscard]] Shape shape_for(const std::vector<CompiledModel>& models);

}  // namespace blindfit
