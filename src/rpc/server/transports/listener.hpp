#pragma once

#include <boost/asio/io_context.hpp>
#include <boost/asio/ip/tcp.hpp>
#include <functional>
#include <thread>
#include <vector>

#include "core/descriptor.hpp"
#include "rpc/common/address.hpp"
#include "rpc/server/monitoring/journal.hpp"

namespace blindfit::rpc {

/// Accepts TCP connections. gRPC's own listener stops for good once the process has run out of descriptors. This one
/// pauses before that, so that the ledger and the models can still be opened, and goes on when there is room.
class Listener {
public:
    /// The socket does not block. The peer is written as gRPC writes it.
    using Take = std::function<void(Descriptor connection, const std::string& peer)>;

    /// Connections queue from now on. Throws Error (io).
    Listener(Address address, const Journal& journal);
    ~Listener() { close(); }

    /// With the port that was picked, if it was 0.
    [[nodiscard]] const Address& address() const { return address_; }

    /// Hands each connection to `take`, on a thread of its own, until `close`.
    void start(Take take);
    void close();

private:
    using Tcp = boost::asio::ip::tcp;

    /// On each of the host's addresses that can be had, all on one port. Gives the reason for the last that could not.
    std::string listen_on(const std::string& host);
    void accept_next(Tcp::acceptor& acceptor);
    void pause();

    Address address_;
    const Journal& journal_;
    Take take_;
    std::chrono::steady_clock::time_point quiet_until_;
    boost::asio::io_context io_;
    std::vector<Tcp::acceptor> acceptors_;
    std::jthread thread_;
};

}  // namespace blindfit::rpc
