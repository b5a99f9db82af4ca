#pragma once

#include <span>
#include <vector>

#include "engine/bfv/common/course.hpp"

namespace blindfit::bfv {

/// The log owner's side of one strand, in the clear. What it takes only ever goes into what it fills and into the
/// results: no branch, address, size or error depends on it.
///
/// A request may begin while the reply before it is still being taken, but it ends only after that.
class Asker {
public:
    virtual ~Asker() = default;

    virtual void begin_request() = 0;
    /// Writes the slots of one of its uploads. Threads may call it together.
    virtual void fill(std::size_t upload, std::span<std::uint32_t> slots) = 0;
    virtual void end_request() = 0;

    /// Takes the slots of a download for the request that ended last. Threads may call it together.
    virtual void take(std::size_t download, const ring::Residues& slots) = 0;

    /// Adds the model owner's shares, which it takes off the front of the bytes. Gives the outputs of each lane in use.
    [[nodiscard]] virtual std::vector<LaneOutputs> open(ByteView& shares) = 0;
};

}  // namespace blindfit::bfv
