#pragma once

#include <functional>
#include <memory>
#include <span>
#include <unordered_map>
#include <utility>

#include "engine/tfhe/model_owner/circuit.hpp"

namespace blindfit::tfhe {

/// One trace on its way through its circuit. It holds only the ciphertexts that will be read again.
class LaneRun {
public:
    explicit LaneRun(std::shared_ptr<const TraceCircuit> circuit) : circuit_(std::move(circuit)) {}

    /// Seeded bits for the next stages, whole ones only. They must live until those have run.
    void supply(ByteView inputs) { inputs_ = inputs; }

    /// The digits of the stages that ran since the last call.
    [[nodiscard]] std::vector<Ciphertext> take_results() { return std::exchange(results_, {}); }

    [[nodiscard]] std::size_t next_stage() const { return stage_; }
    [[nodiscard]] bool finished() const { return stage_ == circuit_->stages.size(); }

    /// Runs all that these lanes have inputs for, with their bootstraps spread over all cores.
    /// `done` hears of finished bootstraps, on the calling thread, and stops the work by throwing.
    static void run(std::span<LaneRun> lanes, const EvaluationKey& key, const std::function<void(std::size_t)>& done);

private:
    struct Held {
        Ciphertext ciphertext;
        std::uint32_t readers = 0;
    };

    /// The next level, after closing and opening stages as needed; null if the inputs have run out.
    [[nodiscard]] const std::vector<Bootstrap>* next_level(const EvaluationKey& key);
    [[nodiscard]] Ciphertext evaluate(const Linear& sum) const;
    void hold(std::size_t wire, Ciphertext ciphertext);
    void release(const Linear& sum);

    std::shared_ptr<const TraceCircuit> circuit_;
    ByteView inputs_;
    std::size_t stage_ = 0;
    std::size_t level_ = 0;
    std::unordered_map<std::size_t, Held> wires_;
    std::vector<Ciphertext> results_;
};

}  // namespace blindfit::tfhe
