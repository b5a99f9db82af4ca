#include "rpc/server/transports/grpc_door.hpp"

#include <grpcpp/resource_quota.h>

#include "rpc/common/wire.hpp"
#include "rpc/server/transports/server_call.hpp"
#include "rpc/server/transports/tls_credentials.hpp"

namespace blindfit::rpc {
namespace {

using namespace std::chrono_literals;

/// Workers beyond the limit on open batches, so that a full server still describes its models and says that it is busy.
constexpr std::size_t spare_workers = 8 + Capacity::most_held_calls;
constexpr int handshake_milliseconds = 10000;

void apply_limits(grpc::ServerBuilder& builder, const Limits& limits) {
    const std::size_t workers = limits.open_batches + spare_workers;
    builder.SetMaxReceiveMessageSize(max_client_message_bytes);
    builder.SetResourceQuota(grpc::ResourceQuota().Resize((256 + 16 * workers) << 20U));  // For gRPC's own buffers.
    builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_DEFLATE, false);
    builder.SetCompressionAlgorithmSupportStatus(GRPC_COMPRESS_GZIP, false);
    builder.AddChannelArgument(GRPC_ARG_MAX_CONCURRENT_STREAMS, static_cast<int>(workers));
    builder.AddChannelArgument(GRPC_ARG_MAX_CONNECTION_IDLE_MS, static_cast<int>(limits.idle / 1ms));
    builder.AddChannelArgument(GRPC_ARG_SERVER_HANDSHAKE_TIMEOUT_MS, handshake_milliseconds);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIME_MS, ping_after_milliseconds);
    builder.AddChannelArgument(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, ping_answer_milliseconds);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
    builder.AddChannelArgument(GRPC_ARG_HTTP2_MIN_RECV_PING_INTERVAL_WITHOUT_DATA_MS, ping_after_milliseconds / 3);
}

}  // namespace

GrpcDoor::GrpcDoor(const Address& address, const Limits& limits, const ShownIdentity* identity, const Journal& journal)
    : idle_(limits.idle),
      errors_([&journal](std::string_view text) {
          journal.warn("grpc", {{"reason", std::string(text)}});
      }),
      listener_(address, journal) {
    start_grpc();
    credentials_ =
        identity != nullptr ? std::make_shared<TlsCredentials>(*identity) : grpc::InsecureServerCredentials();
    grpc::EnableDefaultHealthCheckService(true);
    grpc::ServerBuilder builder;
    acceptor_ = builder.experimental().AddExternalConnectionAcceptor(
        grpc::ServerBuilder::experimental_type::ExternalConnectionType::FROM_FD, credentials_);
    builder.RegisterAsyncGenericService(&calls_);
    apply_limits(builder, limits);
    while (queues_.size() < limits.open_batches + spare_workers) {
        queues_.push_back(builder.AddCompletionQueue());
    }
    server_ = builder.BuildAndStart();
    if (!server_) {
        throw Error(ErrorCode::io, "gRPC did not start; check the certificate and its key");
    }
    set_healthy(false);
}

void GrpcDoor::open(const CallHandler& answer) {
    for (const auto& queue : queues_) {
        workers_.emplace_back([this, &queue, answer] {
            while (true) {
                ServerCall call(*queue, idle_);
                if (!call.accept(calls_)) {
                    return;
                }
                answer(call.caller(), call);
            }
        });
    }
    listener_.start([this](Descriptor connection, const std::string& /*peer*/) {
        grpc::experimental::ExternalConnectionAcceptor::NewConnectionParameters parameters;
        parameters.fd = connection.release();
        acceptor_->HandleNewConnection(&parameters);
    });
}

void GrpcDoor::close() {
    if (std::exchange(is_closed_, true)) {
        return;
    }
    listener_.close();
    server_->Shutdown(std::chrono::system_clock::now() + 1s);  // Time for last replies to leave.
    workers_.clear();
    for (const auto& queue : queues_) {
        close_queue(*queue);
    }
}

void GrpcDoor::set_healthy(bool healthy) {
    for (const std::string_view name : {std::string_view(), service_name}) {
        server_->GetHealthCheckService()->SetServingStatus(std::string(name), healthy);
    }
}

}  // namespace blindfit::rpc
