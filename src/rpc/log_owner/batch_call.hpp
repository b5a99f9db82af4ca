#pragma once

#include <memory>
#include <optional>
#include <string>

#include "engine/log_owner/engines.hpp"
#include "rpc/common/stream.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit::rpc {

/// One batch, a message at a time, over all its attempts. In each, send what `next` gives and, meanwhile, `take` what
/// arrives, until it is finished or has failed. The arguments must outlive it. Its functions throw Error
/// (invalid_message).
class BatchCall {
public:
    BatchCall(const OfferedModel& model, const Batch& batch, Threads threads);
    BatchCall(const BatchCall&) = delete;
    BatchCall& operator=(const BatchCall&) = delete;

    /// Nothing until more has arrived.
    [[nodiscard]] std::optional<std::string> next();
    void take(std::string_view message);
    /// Ends an attempt. If the last request was on its way, the next one asks for the reply again, which may be paid
    /// for. Else it starts over, under a fresh key. That depends on nothing that was decrypted.
    void fail(Status status);
    [[nodiscard]] bool fetches() const { return requester_ && fetches_left_ > 0 && requester_->has_sent_all(); }
    /// Null until the server has accepted the batch. An attempt that starts over has another.
    [[nodiscard]] Requester* requester() { return requester_.get(); }

    [[nodiscard]] bool finished() const { return requester_ && requester_->finished(); }
    [[nodiscard]] double share_done() const { return share_done_; }
    [[nodiscard]] BatchResult result() { return requester_->result(); }

private:
    const OfferedModel& model_;
    const Batch& batch_;
    Threads threads_;
    std::optional<FrameJoiner> joiner_;     ///< Of a reply that has begun.
    std::unique_ptr<Requester> requester_;  ///< Once the server has accepted the batch.
    Bytes request_;
    ByteView unsent_;
    bool has_begun_ = false;   ///< This attempt has sent its first message.
    std::size_t awaited_ = 0;  ///< Replies to requests that have left whole.
    double share_done_ = 0;
    std::string ticket_;
    int fetches_left_ = 0;
};

}  // namespace blindfit::rpc
