#pragma once

#include <vector>

#include "engine/engine.hpp"
#include "engine/tfhe/common/layout.hpp"
#include "engine/tfhe/common/message.hpp"
#include "engine/tfhe/log_owner/secret_key.hpp"
#include "program/shape.hpp"

namespace blindfit::tfhe {

/// The log owner's half of one batch. What it sends follows from the shape and lane_lengths(batch), and never from
/// what it decrypts. The arguments must outlive it.
class LogOwner : public Requester {
public:
    LogOwner(const Shape& shape, const Batch& batch, const SecretKey& key, ByteView evaluation_key = {},
             Protocol protocol = Protocol::one_message);

    [[nodiscard]] bool finished() const override { return lane_ == lengths_.size() && replies_ > 0; }
    [[nodiscard]] double share_done() const override;
    [[nodiscard]] bool has_sent_all() const override { return requests() >= traffic_.rounds; }
    [[nodiscard]] std::uint64_t next_reply_bytes() const override {
        return traffic_.bytes_received + 64;  // With room for a header.
    }

    /// The results in the reply of Protocol::one_message, for a request that an earlier process wrote.
    [[nodiscard]] std::vector<LaneOutputs> read_only_reply(ByteView reply);

private:
    /// Throws Error (limit_exceeded).
    [[nodiscard]] Bytes write_request() override;
    void read_reply(ByteView reply) override;
    [[nodiscard]] std::vector<LaneOutputs> outputs() override { return results_; }

    [[nodiscard]] MessageWriter opening() const;
    void encrypt_stage(std::size_t lane, std::size_t stage, MessageWriter& message) const;
    void decrypt_next_stage(MessageReader& message);

    const Shape& shape_;
    const Batch& batch_;
    const SecretKey& key_;
    ByteView evaluation_key_;
    Protocol protocol_;
    std::vector<std::uint32_t> lengths_;
    Traffic traffic_ = estimate(shape_, lengths_).traffic;
    std::vector<LaneOutputs> results_;
    std::size_t replies_ = 0;
    std::size_t lane_ = 0;  ///< With `stage_`, whose results come next.
    std::size_t stage_ = 0;
};

}  // namespace blindfit::tfhe
