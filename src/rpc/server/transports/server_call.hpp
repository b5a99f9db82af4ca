#pragma once

#include <fmt/format.h>
#include <grpc/grpc_security_constants.h>
#include <grpcpp/generic/async_generic_service.h>

#include "rpc/common/grpc_support.hpp"
#include "rpc/server/service/service.hpp"

namespace blindfit::rpc {

/// One call, with all its events on one queue.
class ServerCall final : public IncomingCall {
public:
    ServerCall(grpc::ServerCompletionQueue& queue, std::chrono::seconds idle) : queue_(queue), idle_(idle) {}

    /// Blocks until there is a call. False once the server shuts down.
    [[nodiscard]] bool accept(grpc::AsyncGenericService& service) {
        service.RequestCall(&context_, &stream_, &queue_, &queue_, this);
        void* tag = nullptr;
        bool ok = false;
        return queue_.Next(&tag, &ok) && ok;
    }

    [[nodiscard]] Caller caller() const {
        Caller caller{context_.method(), context_.peer()};
        const auto& metadata = context_.client_metadata();
        if (const auto found = metadata.find("authorization"); found != metadata.end()) {
            caller.authorization.assign(found->second.data(), found->second.size());
        }
        if (const auto proof = context_.auth_context()) {
            for (const grpc::string_ref& pem : proof->FindPropertyValues(GRPC_X509_PEM_CERT_PROPERTY_NAME)) {
                caller.certificate.assign(pem.data(), pem.size());
            }
        }
        return caller;
    }

    void write(std::string message) override {
        std::optional<bool> written = false;
        if (!broken_) {  // An earlier write may still be pending, and gRPC allows one at a time.
            stream_.Write(to_buffer(std::move(message)), operations_.begin());
            written = operations_.wait(idle_);
        }
        if (!written.value_or(false)) {
            broken_ = true;
            throw CallError(written ? Status::unavailable : Status::idle, "the client did not take a reply");
        }
    }

    [[nodiscard]] std::string read() override {
        stream_.Read(&incoming_, operations_.begin());
        const std::optional<bool> arrived = operations_.wait(idle_);
        if (!arrived) {
            throw CallError(Status::idle,
                            fmt::format("the client was idle for {} s, which is the limit", idle_.count()));
        }
        if (!*arrived) {
            throw CallError(Status::bad_message, "the stream is truncated: it ended where a message was due");
        }
        return take_text(incoming_);
    }

    bool finish(Status status, const std::string& reason) override {
        bool heard = false;
        if (!broken_) {
            stream_.Finish(grpc::Status(static_cast<grpc::StatusCode>(status), reason), operations_.begin());
            heard = operations_.wait(std::chrono::seconds(2)).value_or(false);
        }
        if (operations_.pending()) {
            context_.TryCancel();
            operations_.drain();
        }
        return heard;
    }

private:
    grpc::ServerCompletionQueue& queue_;
    std::chrono::seconds idle_;
    grpc::GenericServerContext context_;
    grpc::GenericServerAsyncReaderWriter stream_{&context_};
    grpc::ByteBuffer incoming_;
    Operations operations_{queue_};
    bool broken_ = false;
};

}  // namespace blindfit::rpc
