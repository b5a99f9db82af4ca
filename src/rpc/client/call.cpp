#include "rpc/client/call.hpp"

#include <fmt/format.h>
#include <grpcpp/channel.h>

#include <utility>

#include "core/option.hpp"
#include "core/text.hpp"
#include "rpc/client/channel.hpp"
#include "rpc/log_owner/retry_policy.hpp"

namespace blindfit::rpc {
namespace {

using namespace std::chrono_literals;

Message why_unreachable(const Endpoint& endpoint, const std::string& reason) {
    const auto says = [&](std::string_view word) { return ascii_lower(reason).find(word) != std::string::npos; };
    if (endpoint.tls && (says("handshake") || says("certificate"))) {
        if (auto doubt = why_untrusted(certificates_shown_by(endpoint), endpoint.authorities, endpoint.address.host)) {
            return std::move(*doubt);
        }
    }
    const std::string route =
        !endpoint.proxy ? ""
        : endpoint.proxy->is_usable()
            ? fmt::format(", the proxy in {}", endpoint.proxy->variable)
            : fmt::format(" (the proxy in {} was not used, as it is not http://)", endpoint.proxy->variable);
    return compose(
        "{}; check the address{}, and {}", reason, route,
        endpoint.tls ? "that the server is running, with TLS" : compose("give {} if the server uses TLS", option::ca));
}

CallError explain(const grpc::Status& status, const Endpoint& endpoint, bool connected) {
    const std::string server = endpoint.address.text();
    const std::string reason = shown_reason(status.error_message());
    const auto code = static_cast<Status>(status.error_code());
    if (code == Status::ok) {
        return {Status::bad_message, server + " ended the call early; check that it is a blindfit server"};
    }
    if (code == Status::unauthenticated && endpoint.token.empty() && !endpoint.identity) {
        return {code, compose("{} refused: {}; give {}, or {}, or {} and {}", server, reason, option::invitation,
                              option::token_file, option::certificate, option::key)};
    }
    if (is_refusal(code)) {
        return {code, fmt::format("{} refused: {}", server, reason)};
    }
    if (code == Status::unknown_call) {
        return {code,
                fmt::format("{} does not speak the protocol of blindfit ({}); check the address", server, reason)};
    }
    if (connected && reason.find("keepalive") != std::string::npos) {
        return {Status::unavailable, fmt::format("the link to {} is dead: it no longer answers pings", server)};
    }
    if (connected) {
        return {Status::unavailable, fmt::format("the call to {} broke off: {}", server, reason)};
    }
    return {Status::unavailable, compose("cannot reach {}: {}", server, why_unreachable(endpoint, reason))};
}

}  // namespace

ClientCall::ClientCall(const Endpoint& endpoint, StopFlag stop)
    : endpoint_(endpoint), stop_(stop), stub_(open_channel(endpoint)) {}

ClientCall::~ClientCall() {
    context_.TryCancel();
    operations_.drain();
    close_queue(queue_);
}

void ClientCall::start(std::string_view method) {
    if (!endpoint_.token.empty()) {
        context_.AddMetadata("authorization", "Bearer " + endpoint_.token);
    }
    stream_ = stub_.PrepareCall(&context_, std::string(method), &queue_);
    stream_->StartCall(operations_.begin());
    complete();
    connected_ = true;
}

void ClientCall::write(std::string message) {
    stream_->Write(to_buffer(std::move(message)), operations_.begin());
    complete();
}

std::string ClientCall::read() {
    stream_->Read(&incoming_, operations_.begin());
    complete();
    return take_text(incoming_);
}

void ClientCall::begin_write(std::string message) {
    is_writing_ = true;
    stream_->Write(to_buffer(std::move(message)), operations_.begin(&is_writing_));
}

std::optional<std::string> ClientCall::listen() {
    if (!std::exchange(is_reading_, true)) {
        stream_->Read(&incoming_, operations_.begin(&is_reading_));
    }
    const std::optional<Operations::Outcome> outcome = operations_.next(server_patience, stop_);
    if (outcome && outcome->tag == &is_writing_) {
        is_writing_ = !outcome->succeeded;  // If it failed, no other begins, and the read will fail too.
        return std::nullopt;
    }
    if (!outcome || !outcome->succeeded) {
        fail(outcome.has_value());
    }
    is_reading_ = false;
    return take_text(incoming_);
}

void ClientCall::end_writes() {
    if (!std::exchange(writes_ended_, true)) {
        stream_->WritesDone(operations_.begin());
        operations_.wait(2s);  // If this fails, so does the next read.
    }
}

void ClientCall::close() {
    if (!operations_.wait(2s)) {  // The last reply can be seen before the end of the last write.
        return;
    }
    end_writes();
    stream_->Finish(&status_, operations_.begin());
    operations_.wait(2s);
}

void ClientCall::complete() {
    if (const std::optional<bool> succeeded = operations_.wait(server_patience, stop_); !succeeded.value_or(false)) {
        fail(succeeded.has_value());
    }
}

void ClientCall::fail(bool is_over) {
    if (is_over) {
        stream_->Finish(&status_, operations_.begin());
    }
    if (!is_over || !operations_.wait(10s, stop_)) {
        throw CallError(Status::unavailable, endpoint_.address.text() + " has stopped answering");
    }
    throw explain(status_, endpoint_, connected_);
}

}  // namespace blindfit::rpc
