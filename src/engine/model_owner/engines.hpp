#pragma once

#include <cstddef>
#include <memory>

#include "blindfit/options.hpp"
#include "engine/engine.hpp"
#include "program/shape.hpp"

namespace blindfit {

/// What the model owner knows of an engine. engine/log_owner/engines.hpp has the other party's table.
struct ModelOwnerEngine {
    Tuning tuning;
    /// Null for an engine that does not encrypt, which cannot be served.
    std::unique_ptr<Responder> (*start)(const std::shared_ptr<const Program>& program, const BatchPlan& plan) = nullptr;
    /// A cautious estimate for one batch. It follows from what the client knows already, so a refusal shows nothing.
    std::uint64_t (*memory_bytes)(const Shape& shape, const BatchPlan& plan) = nullptr;
    bool unsanitised = false;   ///< Its replies can confirm a guessed net.
    bool only_replays = false;  ///< It has no walk, no parabolic lookup and no backward pass.

    /// Throws Error (invalid_usage) if this build lacks the engine.
    void (*require_built)() = [] {};
};

[[nodiscard]] const ModelOwnerEngine& model_owner_engine(EngineKind kind);

}  // namespace blindfit
