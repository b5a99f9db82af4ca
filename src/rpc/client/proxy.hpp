#pragma once

#include <optional>
#include <string>

#include "rpc/common/address.hpp"

namespace blindfit::rpc {

struct Proxy {
    std::string variable;  ///< That named it. Messages give this and not the URL, which may hold a password.
    std::string url;

    /// gRPC can tunnel only through http:// proxies, and passes others by.
    [[nodiscard]] bool is_usable() const { return url.starts_with("http://"); }
};

/// The proxy that the environment sets for this server. There is none for loopback.
[[nodiscard]] std::optional<Proxy> proxy_for(const Address& server);

}  // namespace blindfit::rpc
