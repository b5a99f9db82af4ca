#pragma once

#include <atomic>
#include <future>
#include <list>

#include "rpc/server/service/service.hpp"
#include "rpc/server/transports/listener.hpp"
#include "rpc/server/transports/shown_identity.hpp"

namespace blindfit::rpc {

/// Lets browsers in. It gives each connection a thread and makes a WebSocket of it; every rule is the service's.
class WebDoor {
public:
    /// `identity` is needed for wss. It and the journal must outlive the door. Throws Error (io).
    WebDoor(const WebAddress& address, const Limits& limits, const ShownIdentity* identity, const Journal& journal);
    /// Cuts the open connections, and waits for their threads.
    ~WebDoor();

    /// With the port that was picked.
    [[nodiscard]] std::string address() const { return WebAddress{identity_ != nullptr, listener_.address()}.text(); }

    void open(CallHandler answer);

private:
    void take(Descriptor connection, const std::string& peer);
    void serve(Descriptor connection, const std::string& peer) const;

    Limits limits_;
    const ShownIdentity* identity_;
    const Journal& journal_;
    CallHandler answer_;
    std::atomic<bool> stopped_ = false;
    std::list<std::future<void>> calls_;  ///< Only the listener's thread touches them while it runs.
    Listener listener_;
};

}  // namespace blindfit::rpc
