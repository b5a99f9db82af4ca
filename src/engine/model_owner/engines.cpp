#include "engine/model_owner/engines.hpp"

#include <algorithm>
#include <array>

#include "engine/bfv/common/estimate.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/tfhe/common/availability.hpp"
#include "engine/tfhe/model_owner/model_owner.hpp"

namespace blindfit {
namespace {

/// The expanded key and a group of running lanes, the longest lane's circuit, and the two messages.
std::uint64_t tfhe_memory_bytes(const Shape& shape, const BatchPlan& plan) {
    constexpr std::size_t fixed_bytes = 400U << 20U;
    constexpr std::size_t lookup_bytes = 1024;
    const Traffic traffic = tfhe::estimate(shape, plan).traffic;
    return fixed_bytes + plan.steps() * lookup_count(shape.step) * lookup_bytes +
           std::min<std::size_t>(traffic.bytes_sent, tfhe::max_message_bytes) +
           std::min<std::size_t>(traffic.bytes_received, tfhe::max_message_bytes);
}

std::unique_ptr<Responder> start_bfv(const std::shared_ptr<const Program>& program, const BatchPlan& plan) {
    return std::make_unique<bfv::ModelOwner>(*program, plan);
}

std::unique_ptr<Responder> start_tfhe(const std::shared_ptr<const Program>& program, const BatchPlan& plan) {
    const bool per_event = tfhe::protocol_for(shape_of(*program)) == tfhe::Protocol::per_event;
    return std::make_unique<tfhe::ModelOwner>(program, tfhe::Allowance{plan.lanes, plan.steps(), per_event});
}

}  // namespace

const ModelOwnerEngine& model_owner_engine(EngineKind kind) {
    static const std::array<ModelOwnerEngine, 3> engines{{
        {Tuning::compile_time},
        {Tuning::traffic, start_bfv, bfv::memory_bytes},
        {Tuning::bootstraps, start_tfhe, tfhe_memory_bytes, true, true, tfhe::require_available},
    }};
    return engines.at(static_cast<std::size_t>(kind));
}

}  // namespace blindfit
