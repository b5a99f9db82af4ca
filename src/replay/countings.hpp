#pragma once

// The compiler of each counting.

#include <vector>

#include "program/program.hpp"
#include "replay/compile.hpp"
#include "replay/standard/replay_net.hpp"

namespace blindfit {

/// The standard replay as a step program. It gives the same results as PlainReplay.
[[nodiscard]] Program compile_standard(const ReplayNet& net, const CompileOptions& options);

/// The paper's Algorithm 1 as a step program, with `caps` tokens at most in each place. It equals PaperReplay.
/// For an ongoing case, `remaining` is the number of tokens in the net.
/// A net that can lose all its tokens has a `deviated` output beside its counters, which cannot show that loss.
/// Throws Error (limit_exceeded, cancelled).
[[nodiscard]] Program compile_paper(const PetriNet& net, const CompileOptions& options, const std::vector<int>& caps);

}  // namespace blindfit
