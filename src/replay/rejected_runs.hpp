#pragma once

// Token replay does not look ahead, so it can reject a true run. The net's automaton shows whether it ever does.

#include <optional>
#include <string>
#include <vector>

#include "core/stop.hpp"
#include "model/automata/automaton.hpp"

namespace blindfit {

struct RejectedRun {
    std::optional<std::vector<std::string>> trace;  ///< A shortest one, unless the search was cut off.
    bool is_cut_off = false;

    [[nodiscard]] bool is_impossible() const { return !trace && !is_cut_off; }
};

/// Whether replay has no choice to get wrong, and no cap that a run could pass.
[[nodiscard]] bool plainly_accepts_every_run(const PetriNet& net, int token_cap);

/// A search of bounded effort, under the standard counting. Throws Error (cancelled).
[[nodiscard]] RejectedRun find_rejected_run(const PetriNet& net, const Automaton& automaton, int token_cap,
                                            StopFlag stop = nullptr);

}  // namespace blindfit
