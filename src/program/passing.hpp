#pragma once

#include "program/program.hpp"

namespace blindfit {

/// Moves the lookups that carry state to the latest rounds, and declares earlier rounds as passing, as far as that
/// pays. Results and the number of rounds stay as they are.
[[nodiscard]] Program with_passing_rounds(const Program& program);

}  // namespace blindfit
