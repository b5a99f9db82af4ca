#pragma once

// Token replay does not look ahead, so it can reject a true run. The net's automaton shows whether it ever does.

#include <optional>
#include <string>
#include <vector>

#include "core/notes.hpp"
#include "core/stop.hpp"
#include "model/petri_net.hpp"

namespace blindfit {

struct RejectedRun {
    std::optional<std::vector<std::string>> trace;  ///< A shortest one, unless the search was cut off.
    std::optional<std::string> cut_off;             ///< Why it was. If both are absent, replay accepts every run.
};

/// A search of bounded effort, under the standard counting. Throws Error (cancelled).
[[nodiscard]] RejectedRun find_rejected_run(const PetriNet& net, int token_cap, StopFlag stop = nullptr);

/// What the model owner should know of that search. Nothing if replay accepts every run.
[[nodiscard]] Notes notes_on_rejected_runs(const PetriNet& net, int token_cap, StopFlag stop = nullptr);

}  // namespace blindfit
