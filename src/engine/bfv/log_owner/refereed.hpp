#pragma once

#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/bfv/log_owner/walker.hpp"

namespace blindfit::bfv {

/// The log owner's side of one batch of circuits with a referee. A message is that of the circuits and then, in the
/// last turns, that of the walk. The arguments must outlive it.
class RefereedLogOwner : public Requester {
public:
    /// Throws Error (limit_exceeded) if the batch is too large to hide the net.
    RefereedLogOwner(const Shape& shape, const Batch& batch, const SecretKey& key, Threads threads = Threads::helpers);

    [[nodiscard]] bool finished() const override { return circuits_.finished(); }
    [[nodiscard]] double share_done() const override { return circuits_.share_done(); }
    [[nodiscard]] std::uint64_t reply_bytes() const override { return circuits_.reply_bytes() + walker_.reply_bytes(); }
    bool work_ahead() override { return circuits_.work_ahead() || walker_.work_ahead(); }

private:
    [[nodiscard]] Bytes write_request() override;
    void read_reply(ByteView reply) override;
    [[nodiscard]] std::vector<LaneOutputs> outputs() override;

    [[nodiscard]] bool walks() const { return circuits_.turn().value().number >= turns_alone_; }

    std::uint64_t turns_alone_;
    Shape circuits_shape_;
    Shape walk_shape_;
    LogOwner circuits_;
    Walker walker_;
};

}  // namespace blindfit::bfv
