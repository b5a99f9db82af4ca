#pragma once

#include <cstddef>
#include <vector>

#include "blindfit/error.hpp"
#include "program/program.hpp"

namespace blindfit {

/// For each round, its lookups' degrees in rising order.
using RoundDegrees = std::vector<std::vector<int>>;

/// All that the log owner learns of a program. Message sizes follow from it and the batch plan, never from wiring.
struct Shape {
    std::size_t activities = 0;
    RoundDegrees step;
    RoundDegrees closing;
    std::vector<Output> outputs;
    RoundDegrees backward;  ///< The step of the backward pass, which there is only if values are kept.
    std::size_t kept = 0;
    std::size_t passing = 0;  ///< Program::passing_rounds, of each pass.
    std::size_t backward_passing = 0;
    /// Only in a shape that nets are padded to, and never told to the log owner: what each of them reads at most.
    std::optional<Reads> reads;
    /// Walk::states, or 0 if there is no walk. Only a shape that nets are padded to has lookups beside a walk, for the
    /// engines that cannot walk.
    std::size_t walk_states = 0;
    bool is_reversed = false;
    std::size_t reach = 0;
    std::size_t referee_states = 0;  ///< Those of Program::referee, or 0 if there is none.
    /// Only in a shape that nets are padded to: replay accepts every run of each, so that they need no walk.
    bool is_proved = false;
    bool is_converted = false;  ///< Likewise: it stands in for one of release 0.2, with room to spare.

    [[nodiscard]] std::size_t step_inputs() const { return activities + kept + (is_reversed ? 1 : 0); }
    bool operator==(const Shape&) const = default;
};

/// Limits on each of a shape's circuits, and on its outputs.
inline constexpr std::size_t max_shape_activities = 2000;
inline constexpr std::size_t max_shape_rounds = 5000;
inline constexpr std::size_t max_shape_degree_sum = 200000;
inline constexpr std::size_t max_shape_outputs = 4200;
inline constexpr std::size_t max_shape_reach = 2048;
inline constexpr int max_output_per_step = 30000;

[[nodiscard]] std::size_t lookup_count(const RoundDegrees& rounds);
[[nodiscard]] std::size_t degree_sum(const RoundDegrees& rounds);

/// "40 lookups in 5 rounds", over both passes; or "one pick among up to 64 states".
[[nodiscard]] std::string step_text(const Shape& shape);

/// Whether the shape keeps the limits above.
[[nodiscard]] bool within_limits(const Shape& shape);

[[nodiscard]] Shape shape_of(const Program& program);

/// The backward pass alone, as a shape of one pass.
[[nodiscard]] Shape backward_shape(const Shape& shape);

/// The referee alone, and all but the referee.
[[nodiscard]] Shape referee_shape(const Shape& shape);
[[nodiscard]] Shape circuits_of(Shape shape);

/// Throws Error (invalid_message) unless a shape from the other party is well formed and within the limits.
void validate(const Shape& shape);

/// The smallest shape, round by round, to which programs of both shapes can be padded.
/// Throws Error (invalid_usage) if they differ in their activities' number or their outputs' names. In a program of two
/// passes, a row of outputs of one name is a list, which zeros may lengthen.
[[nodiscard]] Shape covering_shape(const Shape& left, const Shape& right);

/// What is thrown for a net that does not fit a declared shape. Whoever knows the files adds the way out.
struct Misfit : Error {
    using Error::Error;
};
[[nodiscard]] Misfit misfit(std::string_view cause);

/// For a program of circuits. Adds dummy lookups and widens real ones until the program has exactly this shape. Results
/// do not change. No round passes then, and the program's reads are steady: as the shape says or, if it does not, as
/// its size suggests. A referee stays as it is. Throws Misfit.
[[nodiscard]] Program pad_to_shape(const Program& program, const Shape& shape);

}  // namespace blindfit
