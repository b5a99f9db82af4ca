#include "rpc/log_owner/batch_call.hpp"

#include <algorithm>
#include <utility>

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
        return encode_opening(
            {described.name, digest_of(model_), model_.engine, batch_.plan, described.method, batch_.booking});
    }
    if (std::exchange(fetch_is_due_, false)) {
        is_our_turn_ = false;
        return encode_fetch(ticket_);
    }
    if (unsent_.empty()) {
        request_ = requester_->next_request();
        unsent_ = request_;
        --requests_left_;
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
        // Behind a proxy, another try may reach the replica that has the reply.
        constexpr int most_fetches = 4;
        ticket_ = decode_accepted(message);
        const LogOwnerEngine& engine = log_owner_engine(parse_name<EngineKind>(model_.engine));
        requester_ = engine.start(model_.description.shape, batch_, threads_);
        requests_left_ = engine.estimate(model_.description.shape, batch_).traffic.rounds;
        fetches_left_ = most_fetches;
        await_replies();
        is_our_turn_ = true;
    } else if (const std::optional<Bytes> reply = joiner_->add(message)) {
        requester_->take_reply(*reply);
        share_done_ = requester_->share_done();
        is_our_turn_ = true;
    }
}

void BatchCall::await_replies() {
    constexpr std::uint64_t header_bytes = 64;
    const bool hears_progress = log_owner_engine(parse_name<EngineKind>(model_.engine)).reports_progress;
    joiner_.emplace(std::min<std::uint64_t>(requester_->reply_bytes() + header_bytes, UINT32_MAX),
                    hears_progress ? [this](double share) { share_done_ = share; } : Progress());
}

void BatchCall::fail(Status status) {
    fetches_left_ -= status == Status::no_reply ? 1 : 0;
    fetch_is_due_ = fetches() && unsent_.empty();
    if (fetch_is_due_) {
        await_replies();
    } else {
        requester_.reset();
        share_done_ = 0;
    }
    unsent_ = {};
    is_our_turn_ = true;
}

}  // namespace blindfit::rpc
