#include "rpc/log_owner/batch_call.hpp"

#include <algorithm>
#include <utility>

namespace blindfit::rpc {

BatchCall::BatchCall(const OfferedModel& model, const Batch& batch, Threads threads)
    : model_(model), batch_(batch), threads_(threads) {}

std::optional<std::string> BatchCall::next() {
    if (!std::exchange(has_begun_, true)) {
        awaited_ = 1;
        const ModelDescription& described = model_.description;
        return requester_ ? encode_fetch(ticket_)
                          : encode_opening({described.name, digest_of(model_), model_.engine, batch_.plan,
                                            described.method, batch_.booking});
    }
    if (unsent_.empty()) {
        if (!requester_ || !requester_->request_is_due()) {
            return std::nullopt;
        }
        request_ = requester_->next_request();
        unsent_ = request_;
    }
    std::string frame = cut_frame(unsent_);
    if (unsent_.empty()) {
        ++awaited_;
        request_ = {};
    }
    return frame;
}

void BatchCall::take(std::string_view message) {
    if (awaited_ == 0) {
        throw Error(ErrorCode::invalid_message,
                    "a message is out of order: none was due; check that both sides run a release of blindfit");
    }
    const LogOwnerEngine& engine = log_owner_engine(parse_name<EngineKind>(model_.engine));
    if (!requester_) {
        // Behind a proxy, another try may reach the replica that has the reply.
        constexpr int most_fetches = 4;
        ticket_ = decode_accepted(message);
        requester_ = engine.start(model_.description.shape, batch_, threads_);
        fetches_left_ = most_fetches;
        --awaited_;
        return;
    }
    if (!joiner_) {
        joiner_.emplace(std::min<std::uint64_t>(requester_->next_reply_bytes(), UINT32_MAX),
                        engine.reports_progress ? [this](double share) { share_done_ = share; } : Progress());
    }
    if (const std::optional<Bytes> reply = joiner_->add(message)) {
        joiner_.reset();
        requester_->take_reply(*reply);
        share_done_ = requester_->share_done();
        --awaited_;
    }
}

void BatchCall::fail(Status status) {
    fetches_left_ -= status == Status::no_reply ? 1 : 0;
    if (!fetches() || !unsent_.empty()) {
        requester_.reset();
        share_done_ = 0;
    }
    joiner_.reset();
    unsent_ = {};
    has_begun_ = false;
}

}  // namespace blindfit::rpc
