#include "rpc/log_owner/batch_call.hpp"

#include <algorithm>

namespace blindfit::rpc {

BatchCall::BatchCall(const OfferedModel& model, const Batch& batch, Threads threads)
    : model_(model), batch_(batch), threads_(threads) {}

std::optional<std::string> BatchCall::next() {
    if (!is_our_turn_ || finished()) {
        return std::nullopt;
    }
    if (!requester_) {
        is_our_turn_ = false;
        const ModelDescription& described = model_.description;
        return encode_opening({described.name, digest_of(model_), model_.engine, batch_.plan, described.method});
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
        const LogOwnerEngine& engine = log_owner_engine(parse_name<EngineKind>(model_.engine));
        requester_ = engine.start(model_.description.shape, batch_, threads_);
        constexpr std::uint64_t header_bytes = 64;
        joiner_.emplace(std::min<std::uint64_t>(requester_->reply_bytes() + header_bytes, UINT32_MAX),
                        engine.reports_progress ? [this](double share) { share_done_ = share; } : Progress());
        is_our_turn_ = true;
    } else if (const std::optional<Bytes> reply = joiner_->add(message)) {
        requester_->take_reply(*reply);
        share_done_ = requester_->share_done();
        is_our_turn_ = true;
    }
}

}  // namespace blindfit::rpc
