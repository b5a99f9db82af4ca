#pragma once

#include <chrono>
#include <optional>

#include "rpc/common/status.hpp"

namespace blindfit::rpc {

/// For a server that is silent.
inline constexpr std::chrono::seconds server_patience{600};
/// Whoever mistypes an address should hear of it within a second.
inline constexpr int max_offer_retries = 2;

/// Says whether to try a call again: after a dropped connection, and while the server is busy, which it says
/// only for as long as the batches before this one move. That depends on how the
/// call ended, and on nothing that was decrypted.
class RetryPolicy {
public:
    using Seconds = std::chrono::duration<double>;

    explicit RetryPolicy(int retries) : retries_(retries) {}

    /// The pause before the next attempt, if there is to be one. `took` is the time of the one that failed.
    /// With `was_fetch`, the last reply is due and may be paid for. That is tried for as long as a server keeps it, and
    /// BatchCall counts the tries that find none.
    [[nodiscard]] std::optional<Seconds> pause_after(Status status, Seconds took, bool was_fetch = false);

private:
    int retries_;
    int drops_ = 0;
    int waits_ = 0;
    Seconds fetching_{};
};

/// Whether a server ends a call with this status on purpose, and says why. Any other counts as a dropped connection.
[[nodiscard]] bool is_refusal(Status status);

}  // namespace blindfit::rpc
