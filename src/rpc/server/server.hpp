#pragma once

#include <memory>
#include <string>
#include <vector>

#include "rpc/server/service/service.hpp"
#include "rpc/server/transports/shown_identity.hpp"

namespace blindfit::rpc {

class GrpcDoor;
class WebDoor;

/// Serves on threads of its own, from construction until `stop`. Safe to use from several threads.
class Server {
public:
    /// Until the models that are `coming` are offered, it is unhealthy, and tells their clients to wait.
    /// Throws Error (invalid_usage, io, invalid_file).
    explicit Server(const ServerOptions& options, const std::vector<std::string>& coming = {});
    /// Stops, with no grace for open batches.
    ~Server();

    /// Replaces the models for all calls that begin from now on. Throws Error (invalid_usage).
    void offer(const std::vector<PreparedModel>& models, const std::vector<std::string>& coming = {});
    /// Replaces the certificate of a server with TLS, for all connections that begin from now on.
    void show(Identity identity) { identity_.value().replace(std::move(identity)); }

    /// HOST:PORT, with the port that was picked if the options said 0.
    [[nodiscard]] std::string address() const;
    [[nodiscard]] const Journal& journal() const { return journal_; }

    /// Turns unhealthy, refuses new batches, gives the open ones Limits::stop to end, and returns when all is quiet.
    /// It may be called any number of times.
    void stop();

private:
    void answer(const Caller& caller, IncomingCall& call);

    std::chrono::seconds grace_;
    Journal journal_;
    Service service_;
    Metrics metrics_;
    std::optional<ShownIdentity> identity_;
    std::unique_ptr<GrpcDoor> grpc_door_;
    std::unique_ptr<WebDoor> web_door_;
    std::once_flag stopped_;
};

}  // namespace blindfit::rpc
