#pragma once

#include "engine/engine.hpp"
#include "program/program.hpp"

namespace blindfit {

/// Runs a program with no encryption. It checks every range as it goes, and throws Error (internal) if one is wrong.
[[nodiscard]] BatchResult run_in_clear(const Program& program, const Batch& batch, const Progress& progress = {});

}  // namespace blindfit
