#pragma once

#include "alignment/backward_pass.hpp"

namespace blindfit::alignment {

/// The program that follows the backward pass's choices from the start, and ends by a shortest way to an accepting
/// state. Whatever those choices are, that is a real alignment. With `gives_moves` it outputs the moves too.
[[nodiscard]] Program forward_pass(const Problem& problem, BackwardPass backward, bool gives_moves);

/// A program of one pass that only says whether the trace is a run or, for an ongoing case, the start of one.
[[nodiscard]] Program verdict_pass(const Problem& problem);

}  // namespace blindfit::alignment
