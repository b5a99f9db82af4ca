#pragma once

#include <vector>

#include "engine/bfv/log_owner/key_holder.hpp"

namespace blindfit::bfv {

/// The log owner's side of one batch of a walk, a pick at a time. What it decrypts only ever goes into what it encrypts
/// and into the results: no branch, address, size or error depends on it. The arguments must outlive it.
class Walker : public KeyHolder {
public:
    Walker(const Shape& shape, const Batch& batch, const SecretKey& key, Threads threads = Threads::helpers);

    [[nodiscard]] bool finished() const override { return read_.size() == picks_.all().size(); }

private:
    [[nodiscard]] Bytes write_request() override;
    void read_reply(ByteView reply) override;
    [[nodiscard]] std::vector<LaneOutputs> outputs() override;

    Picks picks_;
    Row state_;  ///< Our share. A lane that has stopped keeps it for the closing step.
    Row rows_;   ///< In the pick that is under way.
    /// For each pick, our shares of its outputs, word after word; after the last reply, the outputs.
    std::vector<WordRow> read_;
};

}  // namespace blindfit::bfv
