#pragma once

#include <chrono>
#include <memory>

#include "core/descriptor.hpp"
#include "rpc/common/certificates.hpp"
#include "rpc/common/stream.hpp"

namespace blindfit::rpc {

/// Makes a WebSocket of a connection, with TLS if there is an identity. Null if the peer asks for anything else, comes
/// from a web site, or takes too long. The first message must be short and prompt, and each later one may take `idle`.
[[nodiscard]] std::unique_ptr<IncomingCall> accept_websocket(Descriptor connection, const Identity* identity,
                                                             std::chrono::seconds idle, StopFlag stop);

}  // namespace blindfit::rpc
