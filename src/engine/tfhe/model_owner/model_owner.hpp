#pragma once

#include <functional>
#include <memory>
#include <optional>

#include "engine/engine.hpp"
#include "engine/tfhe/common/layout.hpp"
#include "engine/tfhe/common/message.hpp"
#include "engine/tfhe/model_owner/lane_run.hpp"

namespace blindfit::tfhe {

/// The most that a batch may ask for.
struct Allowance {
    std::uint32_t lanes = max_lanes;
    std::size_t steps = max_steps;
    bool per_event = true;  ///< Whether Protocol::per_event can be served.
};

/// It holds no secret key and cannot decrypt. After an error the batch is over.
class ModelOwner final : public Responder {
public:
    using KeyLoader = std::function<std::unique_ptr<EvaluationKey>(ByteView)>;

    ModelOwner(std::shared_ptr<const Program> program, Allowance allowance, KeyLoader load_key = load_evaluation_key);

    [[nodiscard]] std::size_t next_request_bytes() const override;
    [[nodiscard]] bool finished() const override { return key_ && next_lane_ == lengths_.size(); }
    [[nodiscard]] bool discloses() const override { return discloses_; }

private:
    [[nodiscard]] Bytes answer(ByteView request, const Progress& progress) override;
    [[nodiscard]] Protocol read_opening(MessageReader& message);
    [[nodiscard]] Bytes run_all(MessageReader& message, const Progress& progress);
    [[nodiscard]] Bytes run_stage(ByteView request, const Progress& progress);
    [[nodiscard]] std::shared_ptr<const TraceCircuit> circuit_for(std::size_t steps);

    std::shared_ptr<const Program> program_;
    Shape shape_;
    Allowance allowance_;
    KeyLoader load_key_;

    std::vector<std::uint32_t> lengths_;
    std::unique_ptr<EvaluationKey> key_;
    std::shared_ptr<const TraceCircuit> circuit_;  ///< The last one made: lanes of one length come together.
    std::size_t next_lane_ = 0;
    std::optional<LaneRun> current_;
    bool discloses_ = false;
};

}  // namespace blindfit::tfhe
