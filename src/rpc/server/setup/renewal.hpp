#pragma once

#include <string>
#include <vector>

#include "rpc/server/setup/config.hpp"

namespace blindfit::rpc {

/// The file of this name beside a server's certificate, where its own authority lies.
[[nodiscard]] std::string beside_certificate(const Config& config, std::string_view name);

/// Replaces a server's certificate by a new one for the same hosts, from the same authority, and gives it. The key
/// stays, unless its file is gone. With `new_hosts` it makes a new authority for those, and keeps the files that it
/// replaces under the ending ".old". Throws Error (invalid_usage, invalid_file, io).
std::string renew_certificate(const Config& config, const std::vector<std::string>& new_hosts);

}  // namespace blindfit::rpc
