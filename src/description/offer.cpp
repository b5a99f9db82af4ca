#include "description/offer.hpp"

#include "core/option.hpp"

namespace blindfit {

std::optional<Message> BatchLimits::why_refused(std::uint64_t batch_steps, std::uint64_t batch_memory_bytes) const {
    if (batch_steps > steps) {
        return compose(
            "the batch has {} steps but the server's limit is {}; set the longer cases aside with {}, or lower {}",
            batch_steps, steps, option::max_events.with(steps), option::pad_steps);
    }
    if (batch_memory_bytes > memory_bytes) {
        return compose(
            "the batch may need {} MiB of memory but the server's limit is {} MiB; give a lower {}, or ask the model "
            "owner to raise it",
            (batch_memory_bytes >> 20U) + 1, memory_bytes >> 20U, option::lanes);
    }
    return std::nullopt;
}

}  // namespace blindfit
