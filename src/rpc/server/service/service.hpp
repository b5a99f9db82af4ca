#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <string>

#include "rpc/common/stream.hpp"
#include "rpc/server/ledger/ledger.hpp"
#include "rpc/server/options.hpp"
#include "rpc/server/service/call_record.hpp"
#include "rpc/server/service/capacity.hpp"
#include "rpc/server/service/catalogue.hpp"
#include "rpc/server/service/tickets.hpp"

namespace blindfit::rpc {

/// What the transport knows of a call before its first message.
struct Caller {
    std::string method;
    std::string peer;
    std::string authorization;  ///< The metadata of that name.
    std::string certificate;    ///< As PEM, if the caller has proved that it holds the key.
    bool by_websocket = false;  ///< If so, its first message gives the method and the authorization.
};

/// Runs a call that a transport has let in, and finishes it.
using CallHandler = std::function<void(const Caller&, IncomingCall&)>;

/// The model owner's side of the protocol, with no knowledge of gRPC. Safe to use from several threads.
class Service {
public:
    /// Throws Error (invalid_usage, io, invalid_file).
    Service(Catalogue catalogue, const ServerOptions& options);

    /// Holds for the calls that begin from now on.
    void offer(std::shared_ptr<const Catalogue> catalogue) { catalogue_ = std::move(catalogue); }

    /// Runs one call to its end. Whatever goes wrong is in the record, and is not thrown.
    [[nodiscard]] CallRecord handle(Caller caller, Stream& stream);

    /// Refuses further batches, and waits up to `patience` for the open ones.
    void close(std::chrono::seconds patience) { capacity_.close(patience); }

private:
    [[nodiscard]] Account authenticate(const Caller& caller);
    void describe(const Account& client, Stream& stream) const;
    void run_batch(const Account& client, const Opening& opening, Stream& stream, CallRecord& record);
    void send_again(const Account& client, const std::string& ticket, Stream& stream, CallRecord& record);

    std::atomic<std::shared_ptr<const Catalogue>> catalogue_;
    BatchLimits limits_;
    std::optional<Ledger> ledger_;
    Capacity capacity_;
    Tickets tickets_;
};

}  // namespace blindfit::rpc
