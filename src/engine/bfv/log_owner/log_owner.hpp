#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/bfv/log_owner/key_holder.hpp"

namespace blindfit::bfv {

/// The log owner's side of one batch of circuits, a turn at a time. What it decrypts only ever goes into what it
/// encrypts and into the results: no branch, size or error depends on it. The arguments must outlive it.
class LogOwner : public KeyHolder {
public:
    /// Throws Error (limit_exceeded) if the batch is too large to hide the net.
    LogOwner(const Shape& shape, const Batch& batch, const SecretKey& key, Threads threads = Threads::helpers);

    /// The turn that is due; none once the last reply is in.
    [[nodiscard]] const std::optional<Turn>& turn() const { return turn_; }
    [[nodiscard]] bool finished() const override { return !turn_; }

private:
    [[nodiscard]] Bytes write_request() override;
    void read_reply(ByteView reply) override;
    [[nodiscard]] std::vector<LaneOutputs> outputs() override;

    [[nodiscard]] std::vector<Row>& values_of(std::size_t step);
    void begin_pass(const Schedule& pass);
    void set_inputs(const Turn& turn);
    void fill_slots(const Turn& turn, std::size_t upload, std::span<std::uint32_t> slots);
    void take_value(const Turn& turn, std::size_t position, const Row& value);

    std::vector<Schedule> passes_;
    const Schedule* schedule_ = nullptr;  ///< Of the pass that is under way.
    std::optional<Turn> turn_;
    /// The latest value of each source. A lane that has stopped keeps those of its last step for the closing step.
    std::vector<Row> step_values_;
    std::vector<Row> closing_values_;
    std::vector<Row> next_inputs_;  ///< Held apart while the step before still has items to send.
    std::optional<Shares> shares_;
    std::optional<Shares> kept_;  ///< Our halves of the values that the backward pass has kept.
};

}  // namespace blindfit::bfv
