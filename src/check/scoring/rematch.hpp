#pragma once

#include <span>
#include <vector>

#include "check/result.hpp"

namespace blindfit {

/// The cheapest alignment of a trace with one given run, which is a list of the model's activities. `inputs` has the
/// model's activity for each event, or no_event. Nothing if the two are too long to compare.
///
/// Past a gap that is wider than the beam, the encrypted passes may match nothing more. The run that they give is still
/// a true one, and the log owner can pair it with the trace in the clear.
[[nodiscard]] std::optional<std::vector<AlignedMove>> rematch(const Trace& trace, std::span<const std::int32_t> inputs,
                                                              std::span<const std::int32_t> run);

}  // namespace blindfit
