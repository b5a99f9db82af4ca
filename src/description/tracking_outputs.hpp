#pragma once

// What the outputs of a tracking program mean. At `verdict` the only one is `deviated`, as for replay. At `events`
// there is also `next`, as for alignments.

#include <cstdint>
#include <string_view>

#include "core/names.hpp"

namespace blindfit {

namespace output_name {
inline constexpr std::string_view timing = "timing";          ///< Per step: a Timing.
inline constexpr std::string_view steps_left = "steps_left";  ///< Tally: the fewest to finish.
}  // namespace output_name

/// How an event stands to the place that its case has reached.
enum class Timing : std::uint8_t {
    expected,
    ahead,         ///< Its turn could still come. The walk skips to it by the shortest way.
    out_of_place,  ///< Its turn cannot come any more. The walk stays where it is.
};

[[nodiscard]] inline Choices choices_of(Timing /*unused*/) {
    return {"kind of event", {"expected", "ahead", "out of place"}};
}

}  // namespace blindfit
