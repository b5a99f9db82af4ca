#include "engine/tfhe/model_owner/model_owner.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "blindfit/error.hpp"

namespace blindfit::tfhe {
namespace {

/// Lanes advance in groups, so that all cores have work while memory stays flat.
constexpr std::size_t max_group_lanes = 32;
constexpr std::size_t max_group_bootstraps = 200'000;

void put_results(LaneRun& lane, MessageWriter& reply) {
    for (const Ciphertext& digit : lane.take_results()) {
        reply.put(digit);
    }
}

}  // namespace

ModelOwner::ModelOwner(std::shared_ptr<const Program> program, Allowance allowance, KeyLoader load_key)
    : program_(std::move(program)), shape_(shape_of(*program_)), allowance_(allowance), load_key_(std::move(load_key)) {
    validate(shape_);
}

std::size_t ModelOwner::next_request_bytes() const {
    const std::size_t event = seeded_bit_bytes * shape_.activities;
    if (key_) {
        return header_bytes + event;
    }
    const std::size_t events = event * allowance_.lanes * (allowance_.steps + 1);
    return header_bytes + 4 * (3 + allowance_.lanes) + std::min(max_evaluation_key_bytes + events, max_message_bytes);
}

Protocol ModelOwner::read_opening(MessageReader& message) {
    const std::uint32_t number = message.number();
    if (number > static_cast<std::uint32_t>(allowance_.per_event ? Protocol::per_event : Protocol::one_message)) {
        throw Error(ErrorCode::invalid_message, "the request asks for a protocol that cannot be served here");
    }
    const auto protocol = static_cast<Protocol>(number);
    const std::uint32_t lanes = message.number();
    lengths_.clear();
    while (lengths_.size() < std::min(lanes, allowance_.lanes)) {
        lengths_.push_back(message.number());
    }
    if (lanes == 0 || lanes > allowance_.lanes || lengths_.front() > allowance_.steps ||
        !std::ranges::is_sorted(lengths_, std::greater())) {
        throw Error(ErrorCode::invalid_message,
                    fmt::format("a request must hold 1 to {} traces of up to {} events, longest first",
                                allowance_.lanes, allowance_.steps));
    }
    require_sendable(shape_, lengths_, protocol);
    const ByteView key = message.bytes(message.number());
    message.expect_left(protocol == Protocol::one_message ? input_bytes(shape_, lengths_) : 0);
    key_ = load_key_(key);
    return protocol;
}

std::shared_ptr<const TraceCircuit> ModelOwner::circuit_for(std::size_t steps) {
    if (!circuit_ || circuit_->stages.size() != steps + 1) {
        circuit_ = std::make_shared<const TraceCircuit>(lower(*program_, steps));
    }
    return circuit_;
}

Bytes ModelOwner::run_all(MessageReader& message, const Progress& progress) {
    MessageWriter reply(MessageKind::results, result_bytes(shape_, lengths_));
    const double all_stages = std::accumulate(lengths_.begin(), lengths_.end(), static_cast<double>(lengths_.size()));
    double stages_done = 0;
    while (next_lane_ < lengths_.size()) {
        std::vector<LaneRun> group;
        std::size_t bootstraps = 0;
        double stages = 0;
        while (next_lane_ < lengths_.size() && group.size() < max_group_lanes && bootstraps < max_group_bootstraps) {
            const std::uint32_t steps = lengths_[next_lane_++];
            group.emplace_back(circuit_for(steps)).supply(message.bytes(input_bytes(shape_, {steps})));
            bootstraps += circuit_->bootstraps;
            stages += steps + 1;
        }
        LaneRun::run(group, *key_, [&](std::size_t count) {
            stages_done += stages * static_cast<double>(count) / static_cast<double>(bootstraps);
            if (progress) {
                progress(std::min(stages_done / all_stages, 1.0));
            }
        });
        for (LaneRun& lane : group) {
            put_results(lane, reply);
        }
    }
    return std::move(reply).finish();
}

Bytes ModelOwner::run_stage(ByteView request, const Progress& progress) {
    MessageReader message(request, MessageKind::stage);
    const std::size_t steps = lengths_[next_lane_];
    const std::size_t stage = current_ ? current_->next_stage() : 0;
    message.expect_left(input_bytes(shape_, steps, stage));
    if (!current_) {
        current_.emplace(circuit_for(steps));
    }
    current_->supply(message.bytes(input_bytes(shape_, steps, stage)));
    LaneRun::run({&*current_, 1}, *key_, [&](std::size_t /*count*/) {
        if (progress) {
            progress(static_cast<double>(next_lane_) / static_cast<double>(lengths_.size()));
        }
    });
    MessageWriter reply(MessageKind::results, result_bytes(shape_, steps, stage));
    put_results(*current_, reply);
    if (current_->finished()) {
        current_.reset();
        ++next_lane_;
    }
    return std::move(reply).finish();
}

Bytes ModelOwner::answer(ByteView request, const Progress& progress) {
    if (finished()) {
        throw Error(ErrorCode::invalid_message, "a request came after the batch's last reply");
    }
    Bytes reply;
    if (key_) {
        reply = run_stage(request, progress);
    } else if (MessageReader message(request, MessageKind::opening); read_opening(message) == Protocol::one_message) {
        reply = run_all(message, progress);
    } else {
        reply = MessageWriter(MessageKind::results, 0).finish();
    }
    discloses_ = reply.size() > header_bytes;
    return reply;
}

}  // namespace blindfit::tfhe
