#pragma once

// The ledger's tables, in each version.

#include <string>

#include "rpc/server/ledger/database.hpp"

namespace blindfit::rpc {

/// Makes an empty ledger, for its owner alone. Never overwrites one. Throws Error (io).
void create_ledger(const std::string& path);

/// Opens a ledger, and brings an older one up to date in one transaction, which happens whole or not at all.
/// Throws Error (io, invalid_file).
[[nodiscard]] Database open_ledger(const std::string& path);

}  // namespace blindfit::rpc
