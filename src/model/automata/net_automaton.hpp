#pragma once

#include <cstdint>

#include "core/stop.hpp"
#include "model/automata/automaton.hpp"
#include "model/petri_net.hpp"

namespace blindfit {

/// Work is counted in steps of about a nanosecond, not timed, so every replica gives up at the same point.
inline constexpr std::uint64_t full_automaton_effort = 2'000'000'000;

/// Throws Error: invalid_model if the net is unbounded or has no complete run, limit_exceeded past the automaton's
/// limits or the effort, cancelled. The message is a bare cause, such as "the net is unbounded".
[[nodiscard]] Automaton automaton_of(const PetriNet& net, std::uint64_t effort = full_automaton_effort,
                                     StopFlag stop = nullptr);

}  // namespace blindfit
