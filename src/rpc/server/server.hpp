#pragma once

#include <memory>
#include <string>
#include <vector>

#include "rpc/server/options.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit::rpc {

/// Serves models over gRPC on threads of its own, from construction until `stop`.
class Server {
public:
    /// Throws Error (invalid_usage, io, invalid_file).
    Server(const std::vector<PreparedModel>& models, const ServerOptions& options);
    /// Stops, with no grace for open batches.
    ~Server();

    /// HOST:PORT, with the port that was picked if the options said 0.
    [[nodiscard]] const std::string& address() const;
    [[nodiscard]] std::uint16_t port() const;

    /// Turns unhealthy, refuses new batches, gives the open ones Limits::stop to end, and returns when all is quiet.
    /// Any thread may call it, any number of times.
    void stop();

private:
    class Running;
    std::unique_ptr<Running> running_;
};

}  // namespace blindfit::rpc
