#include "engine/tfhe/log_owner/log_owner.hpp"

#include <numeric>

namespace blindfit::tfhe {

LogOwner::LogOwner(const Shape& shape, const Batch& batch, const SecretKey& key, ByteView evaluation_key,
                   Protocol protocol)
    : shape_(shape),
      batch_(batch),
      key_(key),
      evaluation_key_(evaluation_key),
      protocol_(protocol),
      lengths_(lane_lengths(batch)),
      results_(batch.lanes.size(), LaneOutputs(shape.outputs.size())) {}

MessageWriter LogOwner::opening() const {
    require_sendable(shape_, lengths_, protocol_);
    const std::size_t inputs = protocol_ == Protocol::one_message ? input_bytes(shape_, lengths_) : 0;
    MessageWriter message(MessageKind::opening, 4 * (3 + lengths_.size()) + evaluation_key_.size() + inputs);
    message.put(static_cast<std::uint32_t>(protocol_));
    message.put(static_cast<std::uint32_t>(lengths_.size()));
    for (const std::uint32_t steps : lengths_) {
        message.put(steps);
    }
    message.put(static_cast<std::uint32_t>(evaluation_key_.size()));
    message.put(evaluation_key_);
    return message;
}

void LogOwner::encrypt_stage(std::size_t lane, std::size_t stage, MessageWriter& message) const {
    static const Lane unused;
    const Lane& trace = lane < batch_.lanes.size() ? batch_.lanes[lane] : unused;
    if (stage == lengths_[lane]) {
        message.put(key_.encrypt(trace.finished));
        return;
    }
    const std::int64_t event = stage < trace.events.size() ? trace.events[stage] : no_event;
    for (std::size_t activity = 0; activity < shape_.activities; ++activity) {
        message.put(key_.encrypt(static_cast<std::int64_t>(activity) == event));
    }
}

void LogOwner::decrypt_next_stage(MessageReader& message) {
    const bool closing = stage_ == lengths_[lane_];
    const bool wanted = lane_ < results_.size() && (closing || stage_ < batch_.lanes[lane_].events.size());
    for (const NumberFormat& format : results_of(shape_, lengths_[lane_], stage_)) {
        std::int64_t value = format.low;
        for (std::size_t digit = 0; digit < format.digits; ++digit) {
            value += std::int64_t{key_.decrypt(message.ciphertext())} << (2 * digit);
        }
        if (wanted) {
            results_[lane_][format.output].push_back(value);
        }
    }
    lane_ += closing ? 1 : 0;
    stage_ = closing ? 0 : stage_ + 1;
}

Bytes LogOwner::write_request() {
    if (replies_ > 0) {
        MessageWriter event(MessageKind::stage, input_bytes(shape_, lengths_[lane_], stage_));
        encrypt_stage(lane_, stage_, event);
        return std::move(event).finish();
    }
    MessageWriter message = opening();
    for (std::size_t lane = 0; protocol_ == Protocol::one_message && lane < lengths_.size(); ++lane) {
        for (std::size_t stage = 0; stage <= lengths_[lane]; ++stage) {
            encrypt_stage(lane, stage, message);
        }
    }
    return std::move(message).finish();
}

void LogOwner::read_reply(ByteView reply) {
    MessageReader message(reply, MessageKind::results);
    if (protocol_ == Protocol::one_message) {
        message.expect_left(result_bytes(shape_, lengths_));
        while (lane_ < lengths_.size()) {
            decrypt_next_stage(message);
        }
    } else if (replies_ == 0) {
        message.expect_left(0);
    } else {
        message.expect_left(result_bytes(shape_, lengths_[lane_], stage_));
        decrypt_next_stage(message);
    }
    ++replies_;
}

std::vector<LaneOutputs> LogOwner::read_only_reply(ByteView reply) {
    read_reply(reply);
    return results_;
}

double LogOwner::share_done() const {
    const std::size_t requests = std::accumulate(lengths_.begin(), lengths_.end(), 1 + lengths_.size());
    return finished() ? 1 : static_cast<double>(replies_) / static_cast<double>(requests);
}

}  // namespace blindfit::tfhe
