#pragma once

#include "rpc/common/invitation.hpp"
#include "rpc/server/ledger/ledger.hpp"
#include "rpc/server/setup/config.hpp"

namespace blindfit::rpc {

/// The invitation of a client to the server of this configuration, less the token. It has the fingerprints of the nets
/// as they are on disk. Throws Error (invalid_usage), and as the readers do.
[[nodiscard]] Invitation invitation_for(const Account& client, const Config& config);

}  // namespace blindfit::rpc
