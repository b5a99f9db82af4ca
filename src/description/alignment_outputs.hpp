#pragma once

// What the outputs of an alignment program mean. Its compiler writes them, and the log owner's scorer reads them.

#include <cstddef>
#include <string_view>
#include <vector>

#include "program/shape.hpp"

namespace blindfit {

// At `verdict` the only output is `deviated`, as for replay. A list, or a set of bits, takes several of one name.
namespace output_name {
inline constexpr std::string_view shortest = "shortest";  ///< Tally: the shortest run's length; 0 if ongoing.
/// Tally, at `counters` alone: the moves on one side only, less unknown events.
inline constexpr std::string_view cost = "cost";
// At `events`.
inline constexpr std::string_view next = "next";  ///< Tally: a bit for each activity that may come next.
/// Per step: a bit for each activity that could also have come just before the event, if that is matched with no skip.
/// A last one says whether the event's activity can end a run.
inline constexpr std::string_view hints = "hints";
/// Tally: a bit for each activity that could also have come last, in a finished case that needs no tail.
inline constexpr std::string_view last_hints = "last_hints";
}  // namespace output_name

/// The outputs of one way through the automaton.
struct PathOutputs {
    std::string_view matched;  ///< Per step: 1, or 0 for a log move.
    std::string_view skipped;  ///< Per step: the list of model moves before the event.
    std::string_view tail;     ///< Tally: the list of model moves after the last event.
    std::string_view next;
};
inline constexpr PathOutputs cheapest_path{"matched", "skipped", "tail", output_name::next};
inline constexpr PathOutputs walked_path{"walk_matched", "walk_skipped", "walk_tail", "walk_next"};

/// For each output of a set, from its lowest bit.
inline constexpr std::size_t bits_per_output = 14;

/// A list is written in digits, from the lowest of its first output. An output whose rest is 0 has no more of them.
/// A digit is an activity's position plus 1, or `alternative`. That stands between steps of which any would have done.
/// At the end of a list it says that the event leaves the case where it was, so that it may be the one too many.
struct ListCode {
    explicit ListCode(std::size_t activities) : alternative(static_cast<int>(activities) + 1), base(alternative + 1) {
        for (; span <= max_output_per_step / base; span *= base) {
            ++digits;
        }
    }

    [[nodiscard]] std::size_t outputs_for(std::size_t length) const { return (length + digits - 1) / digits; }

    int alternative;
    int base;
    std::size_t digits = 0;  ///< In one output.
    int span = 1;            ///< One more than an output's highest value.
};

/// How many of the last outputs of a list of skipped steps are selected by the event, if the longest takes so many.
[[nodiscard]] std::size_t selected_words(std::size_t longest);

/// The outputs at `counters`.
[[nodiscard]] std::vector<Output> cost_outputs(std::size_t reach);

/// The outputs at `events`, with so many for each list of skipped steps and for each tail.
[[nodiscard]] std::vector<Output> move_outputs(std::size_t activities, std::size_t reach, std::size_t skipped,
                                               std::size_t tail);

}  // namespace blindfit
