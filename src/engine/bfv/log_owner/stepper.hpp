#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "engine/bfv/log_owner/asker.hpp"

namespace blindfit::bfv {

/// Asks for a strand of circuits. The arguments must outlive it.
class Stepper final : public Asker {
public:
    Stepper(const Strand& strand, std::span<const Lane> lanes);

    void begin_request() override;
    void fill(std::size_t upload, std::span<std::uint32_t> slots) override;
    void end_request() override;
    void take(std::size_t download, const ring::Residues& slots) override;
    [[nodiscard]] std::vector<LaneOutputs> open(ByteView& shares) override;

private:
    [[nodiscard]] std::vector<Row>& values_of(std::size_t step);
    void begin_pass(const Schedule& pass);
    void set_inputs(const Turn& turn);
    void take_value(const Turn& turn, std::size_t position, const Row& value);

    const Strand& strand_;
    std::span<const Lane> lanes_;
    std::vector<Schedule> passes_;
    const Schedule* schedule_ = nullptr;  ///< Of the pass that is under way.
    Turn asking_;
    Turn answered_;
    /// The latest value of each source. A lane that has stopped keeps those of its last step for the closing step.
    std::vector<Row> step_values_;
    std::vector<Row> closing_values_;
    std::vector<Row> next_inputs_;  ///< Held apart while the step before still has items to send.
    std::optional<Shares> shares_;
    std::optional<Shares> kept_;  ///< Our halves of the values that the backward pass has kept.
};

}  // namespace blindfit::bfv
