#include "rpc/server/transports/web_door.hpp"

#include "rpc/server/transports/websocket/websocket.hpp"

namespace blindfit::rpc {
namespace {

/// Connections beyond the open batches, for handshakes and offers. Further ones queue.
constexpr std::size_t spare_connections = 128;

}  // namespace

WebDoor::WebDoor(const WebAddress& address, const Limits& limits, const ShownIdentity* identity, const Journal& journal)
    : limits_(limits),
      identity_(address.tls ? identity : nullptr),
      journal_(journal),
      listener_(address.address.pinned(), journal) {}

WebDoor::~WebDoor() {
    stopped_ = true;
    listener_.close();
    calls_.clear();
}

void WebDoor::open(CallHandler answer) {
    answer_ = std::move(answer);
    listener_.start(std::bind_front(&WebDoor::take, this));
}

void WebDoor::take(Descriptor connection, const std::string& peer) {
    const auto has_ended = [](const std::future<void>& call) {
        return call.wait_for(std::chrono::seconds(0)) == std::future_status::ready;
    };
    calls_.remove_if(has_ended);
    while (calls_.size() >= limits_.open_batches + spare_connections && !stopped_) {
        std::this_thread::sleep_for(std::chrono::milliseconds(20));
        calls_.remove_if(has_ended);
    }
    try {
        calls_.push_back(std::async(std::launch::async, &WebDoor::serve, this, std::move(connection), peer));
    } catch (const std::system_error& error) {
        journal_.warn("connections", {{"reason", error.what()}});
    }
}

void WebDoor::serve(Descriptor connection, const std::string& peer) const {
    try {
        const std::shared_ptr<const Identity> identity = identity_ != nullptr ? identity_->current() : nullptr;
        if (const auto call = accept_websocket(std::move(connection), identity.get(), limits_.idle, &stopped_)) {
            answer_({.peer = peer, .by_websocket = true}, *call);
        }
    } catch (const std::exception& error) {
        journal_.warn("connections", {{"reason", error.what()}});
    }
}

}  // namespace blindfit::rpc
