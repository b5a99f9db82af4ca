#include "rpc/common/batch_limits.hpp"

#include <fmt/format.h>

#include "rpc/common/status.hpp"

namespace blindfit::rpc {

void BatchLimits::admit(std::uint64_t batch_steps, std::uint64_t batch_memory_bytes) const {
    if (batch_steps > steps) {
        throw CallError(Status::over_limit,
                        fmt::format("the batch has {0} steps but the server's limit is {1}; set the longer cases aside "
                                    "with --max-events {1}, or lower --pad-steps",
                                    batch_steps, steps));
    }
    if (batch_memory_bytes > memory_bytes) {
        throw CallError(Status::over_limit,
                        fmt::format("the batch may need {} MiB of memory but the server's limit is {} MiB; give a "
                                    "lower --lanes, or ask the model owner to raise it",
                                    (batch_memory_bytes >> 20U) + 1, memory_bytes >> 20U));
    }
}

}  // namespace blindfit::rpc
