#pragma once

#include <grpcpp/generic/generic_stub.h>

#include <memory>
#include <optional>
#include <string>
#include <string_view>

#include "rpc/client/endpoint.hpp"
#include "rpc/common/grpc_support.hpp"

namespace blindfit::rpc {

/// One call on a connection of its own, so that calls share no state and any proxy can spread them over replicas.
/// Destroying it cancels the call. Its functions throw CallError, with the server's reason made printable, and
/// Error (cancelled). The endpoint must outlive it.
class ClientCall {
public:
    ClientCall(const Endpoint& endpoint, StopFlag stop);
    ~ClientCall();

    /// Connects. It comes before all else.
    void start(std::string_view method);
    void write(std::string message);
    [[nodiscard]] std::string read();

    /// In place of those two, for a call in which both sides may write at once. One write is under way at a time.
    void begin_write(std::string message);
    [[nodiscard]] bool is_writing() const { return is_writing_; }
    /// Waits for the next message, or gives nothing if the write ends first.
    [[nodiscard]] std::optional<std::string> listen();

    /// Says that nothing more will be written. A server may wait for this before it answers a single request.
    void end_writes();

    /// Ends a call that has given all that was wanted of it. How it ends no longer matters.
    void close();

private:
    /// Waits for the operation that was just begun. If it fails, the call is over and its status says why.
    void complete();
    /// For a call whose last operation failed or, if not `is_over`, ran out of time.
    [[noreturn]] void fail(bool is_over);

    const Endpoint& endpoint_;
    StopFlag stop_;
    grpc::GenericStub stub_;
    grpc::CompletionQueue queue_;
    grpc::ClientContext context_;
    std::unique_ptr<grpc::GenericClientAsyncReaderWriter> stream_;
    grpc::ByteBuffer incoming_;
    grpc::Status status_;
    Operations operations_{queue_};
    bool connected_ = false;
    bool writes_ended_ = false;
    bool is_writing_ = false;
    bool is_reading_ = false;
};

}  // namespace blindfit::rpc
