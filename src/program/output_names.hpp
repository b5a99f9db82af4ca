#pragma once

#include <string_view>

namespace blindfit {

/// The names of a replay program's outputs.
namespace output_name {
inline constexpr std::string_view produced = "produced";    ///< Tally, from `counters` on.
inline constexpr std::string_view consumed = "consumed";    ///< Tally, from `counters` on.
inline constexpr std::string_view missing = "missing";      ///< Tally, from `counters` on.
inline constexpr std::string_view remaining = "remaining";  ///< Tally; if absent, produced + missing - consumed.
inline constexpr std::string_view deviated = "deviated";    ///< Tally, 0 or 1; the only output of `verdict`.
inline constexpr std::string_view lacked = "lacked";        ///< Per step, 0 or 1, from `events` on.
inline constexpr std::string_view marking = "marking";      ///< Per step; one of this name per place, for `markings`.
// At `markings` the paper's counting leaves produced and consumed tokens to the log owner, who needs these too.
inline constexpr std::string_view initial = "initial";  ///< Tally; one for each `marking` output, in the same order.
inline constexpr std::string_view frozen = "frozen";    ///< Tally: the tokens above a cap, which no marking shows.
}  // namespace output_name

}  // namespace blindfit
