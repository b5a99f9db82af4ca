#pragma once

#include "program/program.hpp"

namespace blindfit {

/// A passing lookup saves one upload, and makes other values read more. These are the reads that an upload is worth: by
/// its time on a line of 100 Mbit/s, and by its processor time alone.
inline constexpr std::size_t upload_on_a_line = 160;
inline constexpr std::size_t upload_in_one_process = 16;

/// Moves the lookups that carry state to the latest rounds, and declares earlier rounds as passing, as far as that
/// pays. Results and the number of rounds stay as they are.
[[nodiscard]] Program with_passing_rounds(const Program& program, std::size_t reads_per_saved_upload);

}  // namespace blindfit
