#pragma once

// A server's own certificate authority. Clients trust it for good, so the server's certificate can change under it.

#include <string>
#include <vector>

#include "rpc/common/certificates.hpp"

namespace blindfit::rpc {

inline constexpr int certificate_days = 365;
inline constexpr int authority_days = 20 * 365;

/// These names and IP addresses, and then those of loopback. Throws Error (invalid_usage).
[[nodiscard]] std::vector<std::string> with_loopback(std::vector<std::string> hosts);

/// A new private key, as PEM.
[[nodiscard]] std::string make_key();

/// A new authority. Of all host names it can vouch only for these, which must include one, and for those under them.
[[nodiscard]] Identity make_authority(std::vector<std::string> hosts);

/// The certificate of a server that has this key. Throws Error (invalid_file) if that is no key.
[[nodiscard]] std::string issue_certificate(const Identity& authority, const std::string& key,
                                            const std::vector<std::string>& hosts, int days = certificate_days);

}  // namespace blindfit::rpc
