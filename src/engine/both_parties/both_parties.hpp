#pragma once

#include <memory>

#include "blindfit/options.hpp"
#include "engine/engine.hpp"
#include "program/program.hpp"

namespace blindfit {

/// Runs a batch with both parties in this process, passing the same messages as two machines would.
[[nodiscard]] BatchResult run_both_parties(EngineKind kind, const std::shared_ptr<const Program>& program,
                                           const Batch& batch, const Progress& progress = {});

}  // namespace blindfit
