#pragma once

#include <optional>
#include <string>

#include "blindfit/blindfit.hpp"
#include "core/notes.hpp"
#include "rpc/common/address.hpp"
#include "rpc/common/certificates.hpp"
#include "rpc/common/invitation.hpp"

namespace blindfit::rpc {

struct Proxy {
    std::string variable;  ///< That named it. Messages give this and not the URL, which may hold a password.
    std::string url;

    /// gRPC can tunnel only through http:// proxies, so others are passed by.
    [[nodiscard]] bool is_usable() const { return url.starts_with("http://"); }
    /// HOST:PORT.
    [[nodiscard]] std::string address() const;
    /// The value of Proxy-Authorization, if the URL has a login. That ends at the last '@', and may be percent-encoded.
    [[nodiscard]] std::optional<std::string> authorization() const;
};

/// The proxy that the environment sets for this server. There is none for loopback.
[[nodiscard]] std::optional<Proxy> proxy_for(const Address& server);

/// A server, with the credentials for it read.
struct Endpoint {
    std::string server;  ///< As it was given.
    Address address;
    bool tls = true;
    std::string authorities;  ///< PEM; empty for the system's.
    std::optional<Identity> identity;
    std::string token;
    std::optional<Proxy> proxy;
    std::optional<Invitation> invitation;
};

/// An invitation fills in what the other options leave open. `warn` may be empty.
/// Throws Error (invalid_usage, io, invalid_file).
[[nodiscard]] Endpoint read_endpoint(const Connection& options, const NoteListener& warn);

}  // namespace blindfit::rpc
