#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/log_owner/engines.hpp"
#include "rpc/common/stream.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit::rpc {

/// One batch, a message at a time, over all its attempts. In each, send all that `next` gives, and then `take` what
/// arrives, until it is finished or has failed. The arguments must outlive it. Its functions throw Error
/// (invalid_message).
class BatchCall {
public:
    BatchCall(const OfferedModel& model, const Batch& batch, Threads threads);
    BatchCall(const BatchCall&) = delete;
    BatchCall& operator=(const BatchCall&) = delete;

    /// Nothing while it is the server's turn.
    [[nodiscard]] std::optional<std::string> next();
    void take(std::string_view message);
    /// Ends an attempt. If the last request was on its way, the next one asks for the reply again, which may be paid
    /// for. Else it starts over, under a fresh key. That depends on nothing that was decrypted.
    void fail(Status status);
    [[nodiscard]] bool fetches() const { return requester_ && fetches_left_ > 0 && requests_left_ == 0; }
    /// As Requester::work_ahead.
    bool work_ahead() { return requester_ && requester_->work_ahead(); }

    [[nodiscard]] bool finished() const { return requester_ && requester_->finished(); }
    [[nodiscard]] double share_done() const { return share_done_; }
    [[nodiscard]] BatchResult result() { return requester_->result(); }

private:
    void await_replies();

    const OfferedModel& model_;
    const Batch& batch_;
    Threads threads_;
    std::optional<FrameJoiner> joiner_;
    std::unique_ptr<Requester> requester_;  ///< Once the server has accepted the batch.
    Bytes request_;
    ByteView unsent_;
    bool is_our_turn_ = true;
    double share_done_ = 0;
    std::string ticket_;
    std::uint64_t requests_left_ = 0;
    int fetches_left_ = 0;
    bool fetch_is_due_ = false;
};

}  // namespace blindfit::rpc
