#include "rpc/common/address.hpp"

#include <arpa/inet.h>
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <optional>

#include "blindfit/error.hpp"
#include "core/text.hpp"

namespace blindfit::rpc {
namespace {

template <typename Binary>
std::optional<Binary> parse_ip(int family, const std::string& host) {
    Binary binary{};
    const bool valid = host.find('\0') == std::string::npos && ::inet_pton(family, host.c_str(), &binary) == 1;
    return valid ? std::optional(binary) : std::nullopt;
}

}  // namespace

bool Address::is_loopback() const {
    if (const auto ip = parse_ip<in_addr>(AF_INET, pinned().host)) {
        return ntohl(ip->s_addr) >> 24U == IN_LOOPBACKNET;
    }
    const auto ip = parse_ip<in6_addr>(AF_INET6, host);
    return ip && IN6_IS_ADDR_LOOPBACK(&*ip);
}

bool Address::is_numeric() const {
    return parse_ip<in_addr>(AF_INET, host) || parse_ip<in6_addr>(AF_INET6, host);
}

Address Address::pinned() const {
    return {ascii_lower(host) == "localhost" ? "127.0.0.1" : host, port};
}

std::string Address::text() const {
    return host.find(':') == std::string::npos ? fmt::format("{}:{}", host, port) : fmt::format("[{}]:{}", host, port);
}

bool is_host(const std::string& text) {
    const auto allowed = [](unsigned char c) { return std::isalnum(c) != 0 || c == '.' || c == '-' || c == '_'; };
    return Address{text}.is_numeric() ||
           (!text.empty() && text.size() <= 253 && std::all_of(text.begin(), text.end(), allowed));
}

Address parse_address(std::string_view text) {
    const std::size_t colon = text.rfind(':');
    if (colon != std::string_view::npos) {
        const std::string_view host = text.substr(0, colon);
        const bool bracketed = host.starts_with('[') && host.ends_with(']');
        Address address{std::string(bracketed ? host.substr(1, host.size() - 2) : host)};
        const char* const last = text.data() + text.size();
        const auto [end, failure] = std::from_chars(text.data() + colon + 1, last, address.port);
        if (failure == std::errc() && end == last && is_host(address.host) &&
            bracketed == (host.find(':') != std::string_view::npos)) {
            return address;
        }
    }
    throw Error(
        ErrorCode::invalid_usage,
        fmt::format("{} is not an address; write HOST:PORT, such as 127.0.0.1:7461 or [::1]:7461", quote(text)));
}

WebAddress parse_web_address(std::string_view text) {
    const bool tls = text.starts_with("wss://");
    const std::string_view rest = text.substr(std::min<std::size_t>(tls ? 6 : 5, text.size()));
    const std::string host(rest.substr(0, rest.find('/')));
    const std::string_view path = rest.substr(host.size());
    const auto is_plain = [](unsigned char c) {
        return std::isalnum(c) != 0 || c == '/' || c == '-' || c == '_' || c == '.';
    };
    if ((!tls && !text.starts_with("ws://")) || !std::ranges::all_of(path, is_plain)) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("{} is not a WebSocket's address; write one such as wss://models.example.org:7462 or "
                                "ws://127.0.0.1:7462",
                                quote(text)));
    }
    const bool has_port = host.find(':') != std::string::npos && !host.ends_with(']');
    WebAddress web{tls, parse_address(has_port ? host : host + (tls ? ":443" : ":80")), std::string(path)};
    if (!tls && !web.address.is_loopback()) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("{} is plain text, which is for loopback only; write wss://", quote(text)));
    }
    return web;
}

}  // namespace blindfit::rpc
