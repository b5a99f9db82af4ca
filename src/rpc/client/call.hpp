#pragma once

#include <memory>
#include <string>
#include <string_view>

#include "core/stop.hpp"
#include "rpc/client/endpoint.hpp"
#include "rpc/common/stream.hpp"

namespace blindfit::rpc {

/// One call on a connection of its own, so that calls share no state and any proxy can spread them over replicas.
/// Destroying it cancels the call. Its functions throw CallError, with the server's reason made printable, and
/// Error (cancelled). The endpoint must outlive it.
class ClientCall final : public Stream {
public:
    ClientCall(const Endpoint& endpoint, std::string_view method, StopFlag stop);
    ~ClientCall() override;

    void write(std::string message) override;
    [[nodiscard]] std::string read() override;

    /// Says that nothing more will be written. A server may wait for this before it answers a single request.
    void end_writes();

    /// Ends a call that has given all that was wanted of it. How it ends no longer matters.
    void close();

private:
    class State;
    std::unique_ptr<State> state_;
};

}  // namespace blindfit::rpc
