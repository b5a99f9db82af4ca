#pragma once

#include <memory>

#include "blindfit/options.hpp"
#include "engine/engine.hpp"
#include "program/shape.hpp"

namespace blindfit {

/// What the log owner knows of an engine. engine/model_owner/engines.hpp has the other party's table.
struct LogOwnerEngine {
    Cost (*estimate)(const Shape& shape, const Batch& batch);
    /// Makes a fresh key. The arguments must outlive the result. Null for an engine that does not encrypt.
    std::unique_ptr<Requester> (*start)(const Shape& shape, const Batch& batch, Threads threads) = nullptr;
    /// Null with `start`.
    double (*seconds_on_line)(const Shape& shape, const Batch& batch, const LineModel& line) = nullptr;
    /// Gives a plan its way across a line, to a server with this much memory. Null if the engine has only one.
    BatchPlan (*plan_for_a_line)(const Shape& shape, BatchPlan plan, std::uint64_t most_memory_bytes) = nullptr;
    bool pads_on_request = false;   ///< Unless it is asked to pad, the model owner sees each lane's length.
    bool reports_progress = false;  ///< A reply can take so long that the server sends word of its progress.
    bool unsanitised = false;       ///< Its replies can confirm a guessed net.

    bool only_replays = false;  ///< It has no walk, no parabolic lookup and no backward pass.
    /// Throws Error (invalid_usage) if this build lacks the engine.
    void (*require_built)() = [] {};

    [[nodiscard]] bool encrypts() const { return start != nullptr; }
};

[[nodiscard]] const LogOwnerEngine& log_owner_engine(EngineKind kind);

}  // namespace blindfit
