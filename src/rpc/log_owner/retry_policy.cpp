#include "rpc/log_owner/retry_policy.hpp"

#include <algorithm>

namespace blindfit::rpc {

std::optional<RetryPolicy::Seconds> RetryPolicy::pause_after(Status status, Seconds took, bool was_fetch) {
    constexpr Seconds first_pause(0.25);
    if (status == Status::no_reply && was_fetch) {
        return Seconds();
    }
    if (status == Status::unavailable && was_fetch && retries_ > 0 && fetching_ < reply_is_kept_for) {
        const Seconds pause = std::clamp(fetching_, first_pause, Seconds(15));
        fetching_ += took + pause;
        return pause;
    }
    if (status == Status::unavailable && drops_ < retries_) {
        return first_pause * (1 << std::min(drops_++, 7));
    }
    if (status != Status::busy) {
        return std::nullopt;
    }
    // A server that has kept the call waiting is asked again at once, so that no free place is left unused.
    waits_ = std::min(waits_ + 1, 4);
    return std::max(took, first_pause * (1 << (waits_ - 1))) - took;
}

bool is_refusal(Status status) {
    return status == Status::bad_message || status == Status::not_allowed || status == Status::over_limit ||
           status == Status::mismatch || status == Status::busy || status == Status::unauthenticated ||
           status == Status::no_reply;
}

}  // namespace blindfit::rpc
