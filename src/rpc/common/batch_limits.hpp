#pragma once

#include <cstdint>

namespace blindfit::rpc {

/// The most that a server allows one batch.
struct BatchLimits {
    std::uint64_t steps = 0;
    std::uint64_t memory_bytes = 0;

    /// Throws CallError (over_limit) if such a batch can never run there.
    void admit(std::uint64_t batch_steps, std::uint64_t batch_memory_bytes) const;

    bool operator==(const BatchLimits&) const = default;
};

}  // namespace blindfit::rpc
