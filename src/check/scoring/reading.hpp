#pragma once

// The cheapest alignment often misleads. These choose the moves that a person would give, by the rules in
// docs/results.md, from one case's outputs alone. `inputs` has the model's activity for each event, or no_event.

#include <span>
#include <vector>

#include "check/result.hpp"

namespace blindfit {

struct ModelPath {
    std::vector<AlignedMove> moves;
    /// The positions of the model moves that, with the event after them, leave the case where it was.
    std::vector<std::size_t> idle_moves;
};

/// What the model says of each event of the cheapest path.
struct Hints {
    /// The activities that could also have come just before it; and last, after all events.
    std::vector<std::vector<std::uint32_t>> optional;
    std::vector<bool> can_end;  ///< Whether its activity can end a run.
};

[[nodiscard]] bool walk_is_plainer(const ModelPath& cheapest, const ModelPath& walked,
                                   std::span<const std::int32_t> inputs);

[[nodiscard]] Reading reading_of(const ModelPath& path, std::span<const std::int32_t> inputs, const Hints& hints);

}  // namespace blindfit
