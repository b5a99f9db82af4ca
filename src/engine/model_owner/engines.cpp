#include "engine/model_owner/engines.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "engine/bfv/common/workload.hpp"
#include "engine/bfv/model_owner/guide.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/bfv/model_owner/refereed.hpp"
#include "engine/tfhe/common/availability.hpp"
#include "engine/tfhe/model_owner/model_owner.hpp"
#include "program/reads.hpp"

namespace blindfit {
namespace {

/// One step of a pass holds its uploads and what lasts of those before, one request and one reply, the offsets, and the
/// multipliers of passing lookups.
std::size_t step_memory_bytes(const bfv::Schedule& pass) {
    std::size_t uploads = 0;
    std::size_t messages = 0;
    for (std::optional<bfv::Turn> turn = pass.first(); turn; turn = pass.after(*turn)) {
        uploads += turn->uploads;
        messages = std::max<std::size_t>(messages, turn->request_bytes + turn->reply_bytes);
    }
    const bfv::Items& items = pass.items_of(0);
    const bfv::Layout layout = pass.first().layout;
    uploads += layout.uploads(items.lasting()) + 1;
    const std::size_t rows =
        3 * items.sources() + std::ranges::count(items.passes, true) *
                                  std::max(rows_per_passing_lookup, std::ranges::count(items.has_digits, true) > 0
                                                                        ? pass.digits().items() + 1
                                                                        : 0);
    return uploads * sizeof(ring::Operand) + messages * 3 / 2 + rows * layout.lanes * sizeof(std::uint32_t);
}

/// Results per step wait as plain shares until the last reply, and kept values until the forward pass.
std::size_t bfv_memory_bytes(const Shape& shape, const BatchPlan& plan) {
    constexpr std::size_t share_bytes = 16;
    constexpr std::size_t kept_bytes = 5;
    constexpr std::size_t fixed_bytes = 24U << 20U;
    if (shape.walk_states > 0) {  // One pick's messages and uploads, the packed table, and the shares.
        const bfv::Picks picks(shape, plan);
        std::size_t most = 0;
        for (const bfv::Pick& pick : picks.all()) {
            most = std::max<std::size_t>(
                most, pick.uploads() * sizeof(ring::Operand) + 2 * (pick.request_bytes + pick.reply_bytes));
        }
        const std::size_t words = (shape.activities + 1) * shape.walk_states * picks.all().front().words +
                                  2 * shape.walk_states * picks.all().back().words;
        return fixed_bytes + most + 2 * sizeof(bfv::Word) * (words + picks.share_count());
    }
    if (shape.referee_states > 0) {
        return bfv_memory_bytes(circuits_of(shape), plan) + bfv_memory_bytes(referee_shape(shape), plan);
    }
    std::size_t most = 0;
    for (const std::uint32_t lanes : std::set(plan.running.begin(), plan.running.end())) {
        for (const bfv::Schedule& pass : bfv::Schedule::passes(shape, {lanes, {lanes}}, plan.steps())) {
            most = std::max(most, step_memory_bytes(pass));
        }
    }
    const std::size_t per_step = std::ranges::count(shape.outputs, OutputKind::per_step, &Output::kind);
    // Wide rounds also fill the stock of covers, the early drafts and the transport's buffers.
    most += std::min<std::size_t>(2 * most, 72U << 20U);
    return fixed_bytes + most + (per_step * share_bytes + shape.kept * kept_bytes) * plan.steps() * plan.lanes;
}

/// The expanded key and a group of running lanes, the longest lane's circuit, and the two messages.
std::size_t tfhe_memory_bytes(const Shape& shape, const BatchPlan& plan) {
    constexpr std::size_t fixed_bytes = 400U << 20U;
    constexpr std::size_t lookup_bytes = 1024;
    const Traffic traffic = tfhe::estimate(shape, plan).traffic;
    return fixed_bytes + plan.steps() * lookup_count(shape.step) * lookup_bytes +
           std::min<std::size_t>(traffic.bytes_sent, tfhe::max_message_bytes) +
           std::min<std::size_t>(traffic.bytes_received, tfhe::max_message_bytes);
}

std::unique_ptr<Responder> start_bfv(const std::shared_ptr<const Program>& program, const BatchPlan& plan) {
    if (program->walk) {
        return std::make_unique<bfv::Guide>(*program, plan);
    }
    if (program->referee) {
        return std::make_unique<bfv::RefereedModelOwner>(*program, plan);
    }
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
        {Tuning::traffic, start_bfv, bfv_memory_bytes},
        {Tuning::bootstraps, start_tfhe, tfhe_memory_bytes, true, true, tfhe::require_available},
    }};
    return engines.at(static_cast<std::size_t>(kind));
}

}  // namespace blindfit
