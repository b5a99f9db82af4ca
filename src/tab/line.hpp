#pragma once

#include <chrono>
#include <optional>
#include <string>

#include "rpc/common/invitation.hpp"
#include "rpc/log_owner/batch_call.hpp"
#include "rpc/log_owner/retry_policy.hpp"
#include "tab/zeros.hpp"

namespace blindfit::tab {

/// One call over a WebSocket that the page holds, with all its attempts. For each attempt, send all that `next` gives
/// and `take` what arrives, until that says that the call is done or the connection ends.
class Line {
public:
    /// Runs a batch or, with none, asks for the offer. The model and the batch must outlive it.
    explicit Line(const rpc::Invitation& invitation, const OfferedModel* model = nullptr, const Batch* batch = nullptr);

    void begin_attempt();
    [[nodiscard]] std::optional<std::string> next();
    [[nodiscard]] bool take(std::string_view message);
    [[nodiscard]] ZeroSupply zeros() { return ZeroSupply(batch_call_ ? batch_call_->requester() : nullptr); }

    struct Setback {
        double pause_seconds = 0;
        std::string text;
    };

    /// Ends an attempt that failed. `ending` is the server's last message, if there was one.
    /// Throws Error (refused, unavailable) if there is to be no other.
    [[nodiscard]] Setback fail(const std::optional<std::string>& ending, bool was_connected);

    [[nodiscard]] double share_done() const { return batch_call_ ? batch_call_->share_done() : 0; }
    /// Once it is done, one of these.
    [[nodiscard]] std::optional<Offer>& offer() { return offer_; }
    [[nodiscard]] BatchResult result() { return batch_call_.value().result(); }

private:
    std::string authorization_;
    const OfferedModel* model_ = nullptr;
    const Batch* batch_ = nullptr;
    rpc::RetryPolicy retry_policy_;
    std::optional<rpc::BatchCall> batch_call_;
    std::optional<Offer> offer_;
    int messages_sent_ = 0;
    std::chrono::steady_clock::time_point start_;
};

}  // namespace blindfit::tab
