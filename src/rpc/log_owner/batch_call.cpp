#include "rpc/log_owner/batch_call.hpp"

#include <algorithm>

namespace blindfit::rpc {
namespace {

std::size_t reply_limit(const LogOwnerEngine& engine, const Shape& shape, const Batch& batch) {
    constexpr std::uint64_t header_bytes = 64;
    constexpr std::uint64_t most_bytes = UINT32_MAX;
    return static_cast<std::size_t>(
        std::min(engine.estimate(shape, batch).traffic.bytes_received + header_bytes, most_bytes));
}

}  // namespace

BatchCall::BatchCall(const OfferedModel& model, const Batch& batch, Threads threads)
    : model_(model),
      batch_(batch),
      engine_(log_owner_engine(parse_name<EngineKind>(model.engine))),
      threads_(threads),
      joiner_(reply_limit(engine_, model.description.shape, batch),
              engine_.reports_progress ? [this](double share) { share_done_ = share; } : Progress()) {}

std::optional<std::string> BatchCall::next() {
    if (!is_our_turn_ || finished()) {
        return std::nullopt;
    }
    if (!requester_) {
        is_our_turn_ = false;
        const ModelDescription& described = model_.description;
        return encode_opening({described.name, digest_of(model_), model_.engine, batch_.plan, described.method,
                               described.shape.protocol});
    }
    if (unsent_.empty()) {
        request_ = requester_->next_request();
        unsent_ = request_;
    }
    std::string frame = cut_frame(unsent_);
    if (unsent_.empty()) {
        is_our_turn_ = false;
        request_ = {};
    }
    return frame;
}

void BatchCall::take(std::string_view message) {
    if (is_our_turn_ || finished()) {
        throw Error(ErrorCode::invalid_message,
                    "a message is out of order: none was due; check that both sides run a release of blindfit");
    }
    if (!requester_) {
        decode_accepted(message);
        requester_ = engine_.start(model_.description.shape, batch_, threads_);
        is_our_turn_ = true;
    } else if (const std::optional<Bytes> reply = joiner_.add(message)) {
        requester_->take_reply(*reply);
        share_done_ = requester_->share_done();
        is_our_turn_ = true;
    }
}

}  // namespace blindfit::rpc
