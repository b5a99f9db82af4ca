#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "program/program.hpp"

namespace blindfit {

/// Inputs and lookups are the *sources* of a circuit's values. They are numbered in that order.
/// This gives each wire's source; a state wire has `no_source`.
inline constexpr std::size_t no_source = SIZE_MAX;
[[nodiscard]] std::vector<std::size_t> sources_of_wires(const Program& program, const Circuit& circuit);

/// What a lookup by digits counts as. It has more items only in a batch of some 200 steps or more.
inline constexpr std::size_t usual_digit_items = 16;

/// The most in any of the program's circuits. A value that reads the state reads the sources of that.
[[nodiscard]] Reads most_reads(const Program& program);

/// In a passing round, the lookups up to this degree pass. Wider ones read so much more that it would not pay.
/// Both parties rely on it, so it is part of the wire format.
inline constexpr int max_passing_degree = 3;

/// The sum over a step's values, if the first `passing` rounds pass. A value that reads a passing lookup also has to
/// read all that this lookup reads.
[[nodiscard]] std::size_t step_reads(const Program& program, std::size_t passing);

/// Until the step ends, the model owner holds a row of multipliers for each power but the highest that a passing lookup
/// reads. They pass only while that is so many rows for each, on average, so that the shape bounds the memory.
inline constexpr std::size_t rows_per_passing_lookup = 16;

/// For each round of the step, how far its lookups would be beyond that if they passed, or within it.
[[nodiscard]] std::vector<std::int64_t> excess_rows(const Program& program);

/// A passing lookup saves one upload, and makes other values read more. These are the reads that an upload is worth: by
/// its time on a line of 100 Mbit/s, and by its processor time alone.
inline constexpr std::size_t upload_on_a_line = 160;
inline constexpr std::size_t upload_in_one_process = 16;

/// Moves the lookups that carry state to the latest rounds, and declares earlier rounds as passing, as far as that
/// pays. Results and the number of rounds stay as they are.
[[nodiscard]] Program with_passing_rounds(const Program& program, std::size_t reads_per_saved_upload);

}  // namespace blindfit
