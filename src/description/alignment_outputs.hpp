#pragma once

// What the outputs of an alignment program mean. Its compiler writes them, and the log owner's scorer reads them.

#include <cstddef>
#include <string_view>

#include "program/shape.hpp"

namespace blindfit {

inline constexpr int max_beam = 64;

// At `verdict` the only output is `deviated`, as for replay.
namespace output_name {
inline constexpr std::string_view cost = "cost";          ///< Tally: the moves on one side only, less unknown events.
inline constexpr std::string_view bound = "bound";        ///< Tally: no alignment costs less.
inline constexpr std::string_view shortest = "shortest";  ///< Tally: the shortest run's length; 0 if ongoing.
// From `events` on. A list takes several outputs of one name.
inline constexpr std::string_view matched = "matched";  ///< Per step: 1, or 0 for a log move.
inline constexpr std::string_view skipped = "skipped";  ///< Per step: the list of model moves before the event.
inline constexpr std::string_view tail = "tail";        ///< Tally: the list of model moves after the last event.
inline constexpr std::string_view next = "next";        ///< Tally: a bit for each activity that may come next.
}  // namespace output_name

/// Activities for each `next` output, from its lowest bit.
inline constexpr std::size_t bits_per_output = 14;

/// A list of activities is written in digits, from the lowest of the first output: an activity's position plus 1, and 0
/// past the end.
struct ListCode {
    explicit ListCode(std::size_t activities) : base(static_cast<int>(activities) + 1) {
        for (; span <= max_output_per_step / base; span *= base) {
            ++digits;
        }
    }

    int base;
    std::size_t digits = 0;  ///< In one output.
    int span = 1;            ///< One more than an output's highest value.
};

}  // namespace blindfit
