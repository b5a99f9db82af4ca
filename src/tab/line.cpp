#include "tab/line.hpp"

#include "blindfit/blindfit.hpp"
#include "json/reader.hpp"

namespace blindfit::tab {
namespace {

rpc::CallError error_in(const std::optional<std::string>& ending, bool was_connected) {
    if (!ending) {
        return {rpc::Status::unavailable,
                was_connected ? "the connection to the server broke off" : "the server cannot be reached"};
    }
    const JsonDocument document(*ending);
    const auto status = static_cast<rpc::Status>(document.root()["status"].integer(0, 16));
    const std::string reason = rpc::shown_reason(document.root()["reason"].text());
    return rpc::is_refusal(status) ? rpc::CallError(status, "the server refused: " + reason)
                                   : rpc::CallError(rpc::Status::unavailable, "the server broke off: " + reason);
}

}  // namespace

Line::Line(const rpc::Invitation& invitation, const OfferedModel* model, const Batch* batch)
    : authorization_("Bearer " + invitation.token.value()),
      model_(model),
      batch_(batch),
      retry_policy_(batch == nullptr ? rpc::max_offer_retries : Connection().retries) {}

void Line::begin_attempt() {
    messages_sent_ = 0;
    start_ = std::chrono::steady_clock::now();
    if (batch_ != nullptr && !batch_call_) {
        batch_call_.emplace(*model_, *batch_, Threads::none);
    }
}

std::optional<std::string> Line::next() {
    if (++messages_sent_ == 1) {
        start_ = std::chrono::steady_clock::now();
        return rpc::encode_introduction(
            {std::string(batch_call_ ? rpc::run_batch_method : rpc::describe_method), authorization_});
    }
    if (batch_call_) {
        return batch_call_->next();
    }
    return messages_sent_ == 2 ? std::optional(rpc::encode_describe_request()) : std::nullopt;
}

bool Line::take(std::string_view message) {
    if (batch_call_) {
        batch_call_->take(message);
        return batch_call_->finished();
    }
    const std::chrono::duration<double> round_trip = std::chrono::steady_clock::now() - start_;
    offer_ = rpc::decode_offer(message);
    offer_->round_trip = round_trip.count();
    return true;
}

Line::Setback Line::fail(const std::optional<std::string>& ending, bool was_connected) {
    const rpc::CallError error = error_in(ending, was_connected);
    const auto fetches = [&] { return batch_call_ && batch_call_->fetches(); };
    const auto pause = retry_policy_.pause_after(error.status(), std::chrono::steady_clock::now() - start_, fetches());
    if (!pause) {
        throw rpc::CallError(error);
    }
    if (batch_call_) {
        batch_call_->fail(error.status());
    }
    return {pause->count(), error.status() == rpc::Status::busy ? fmt::format("Waiting, since {}.", error.what())
                            : fetches() ? "The connection broke off. Asking for the last reply again."
                                        : "The connection broke off. Trying again, with a fresh key."};
}

}  // namespace blindfit::tab
