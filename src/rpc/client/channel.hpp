#pragma once

#include <memory>
#include <string>

#include "rpc/client/endpoint.hpp"

namespace grpc {
class Channel;
}

namespace blindfit::rpc {

/// A channel with a connection of its own, which notices a dead link within a minute.
[[nodiscard]] std::shared_ptr<grpc::Channel> open_channel(const Endpoint& endpoint);

/// The certificates that the server shows, as PEM; empty if it shows none. gRPC does not say why it distrusted a
/// server, so this begins another handshake, and breaks it off before any credential is sent.
[[nodiscard]] std::string certificates_shown_by(const Endpoint& endpoint);

}  // namespace blindfit::rpc
