#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace blindfit::rpc {

struct Address {
    std::string host;  ///< A name, or an IP address without brackets.
    std::uint16_t port = 0;

    /// Told from the text alone, so that no name server can turn a plain-text connection outwards.
    [[nodiscard]] bool is_loopback() const;
    [[nodiscard]] bool is_numeric() const;
    /// The same address with "localhost" spelt as 127.0.0.1.
    [[nodiscard]] Address pinned() const;
    [[nodiscard]] std::string text() const;
};

/// Whether this is an IP address, or has the form of a host name.
[[nodiscard]] bool is_host(const std::string& text);

/// Reads HOST:PORT, with an IPv6 host in brackets. Throws Error (invalid_usage).
[[nodiscard]] Address parse_address(std::string_view text);

/// Where a browser reaches a server.
struct WebAddress {
    bool tls = true;
    Address address;
    std::string path;  ///< Empty, or from its first slash.

    [[nodiscard]] std::string text() const { return (tls ? "wss://" : "ws://") + address.text() + path; }
};

/// Reads wss://HOST[:PORT][/PATH], or the same with ws:// for a host on loopback. Throws Error (invalid_usage).
[[nodiscard]] WebAddress parse_web_address(std::string_view text);

}  // namespace blindfit::rpc
