#pragma once

#include <grpcpp/generic/async_generic_service.h>
#include <grpcpp/health_check_service_interface.h>
#include <grpcpp/server.h>
#include <grpcpp/server_builder.h>

#include "rpc/common/grpc_support.hpp"
#include "rpc/server/service/service.hpp"
#include "rpc/server/transports/listener.hpp"
#include "rpc/server/transports/shown_identity.hpp"

namespace blindfit::rpc {

/// Lets gRPC's clients in, and answers health checks. Each call runs on one of a fixed number of workers.
class GrpcDoor {
public:
    /// With an identity it speaks TLS. That and the journal must outlive the door. Throws Error (io).
    GrpcDoor(const Address& address, const Limits& limits, const ShownIdentity* identity, const Journal& journal);
    ~GrpcDoor() { close(); }

    /// With the port that was picked.
    [[nodiscard]] std::string address() const { return listener_.address().text(); }

    void open(const CallHandler& answer);
    /// Cuts the open calls, and waits for their workers.
    void close();

    /// It starts unhealthy.
    void set_healthy(bool healthy);
    void stay_unhealthy() { server_->GetHealthCheckService()->Shutdown(); }

private:
    std::chrono::seconds idle_;
    GrpcErrorListener errors_;
    Listener listener_;
    std::shared_ptr<grpc::ServerCredentials> credentials_;
    std::unique_ptr<grpc::experimental::ExternalConnectionAcceptor> acceptor_;
    grpc::AsyncGenericService calls_;
    std::vector<std::unique_ptr<grpc::ServerCompletionQueue>> queues_;  ///< One for each worker.
    std::unique_ptr<grpc::Server> server_;
    std::vector<std::jthread> workers_;
    bool is_closed_ = false;
};

}  // namespace blindfit::rpc
