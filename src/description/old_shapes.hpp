#pragma once

#include "program/shape.hpp"

namespace blindfit {

/// The shape that serves in place of one for alignments in a file of version 2. It follows from that shape alone, so
/// the nets that shared it still look alike. The rule must not change, since checkpoints are bound to a shape.
[[nodiscard]] Shape converted_alignment_shape(const Shape& old);

}  // namespace blindfit
