#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "replay/paper/matrices.hpp"
#include "replay/plain_replay.hpp"

namespace blindfit {

/// The paper's Algorithm 1 in the clear. It is to the paper's counting what PlainReplay is to the standard one.
class PaperReplay {
public:
    /// Throws Error (invalid_usage, limit_exceeded).
    explicit PaperReplay(PetriNet net, int token_cap = default_token_cap);

    /// Events are positions in net.activities(); a negative one is skipped.
    [[nodiscard]] PlainResult replay(std::span<const std::int32_t> events, bool finished = true) const;

private:
    /// The paper's Step: changes the marking, adds to the missing tokens, and returns whether there were any.
    bool step(const ActivityRows& activity, std::vector<int>& marking, PlainResult& result) const;

    PetriNet net_;
    PaperMatrices matrices_;
    std::vector<int> caps_;
};

}  // namespace blindfit
