#include "rpc/client/endpoint.hpp"

#include <openssl/evp.h>

#include <algorithm>
#include <charconv>
#include <cstdlib>
#include <sstream>

#include "core/text.hpp"

namespace blindfit::rpc {
namespace {

/// The name and value of the first of these variables that is set. Each is tried in lower case first.
std::optional<std::pair<std::string, std::string>> first_variable(std::initializer_list<const char*> names) {
    for (const char* upper : names) {
        for (const std::string& name : {ascii_lower(upper), std::string(upper)}) {
            if (const char* value = std::getenv(name.c_str()); value != nullptr && *value != '\0') {
                return std::pair(name, value);
            }
        }
    }
    return std::nullopt;
}

bool is_exempt(const Address& server, std::string list) {
    std::ranges::replace(list, ',', ' ');
    std::istringstream entries(ascii_lower(list));
    for (std::string entry; entries >> entry;) {
        const std::string domain = entry.substr(std::min(entry.find_first_not_of("*."), entry.size()));
        for (const std::string& name : {ascii_lower(server.host), ascii_lower(server.text())}) {
            if (entry == "*" || ("." + name).ends_with("." + domain)) {
                return true;
            }
        }
    }
    return false;
}

/// A '%' that two hexadecimal digits do not follow stands for itself.
std::string percent_decoded(std::string_view text) {
    std::string plain;
    while (!text.empty()) {
        unsigned char byte = 0;
        const bool is_escape = text.size() >= 3 && text[0] == '%' &&
                               std::from_chars(text.data() + 1, text.data() + 3, byte, 16).ptr == text.data() + 3;
        plain += is_escape ? static_cast<char>(byte) : text[0];
        text.remove_prefix(is_escape ? 3 : 1);
    }
    return plain;
}

std::string base64_of(std::string_view text) {
    std::string encoded((text.size() + 2) / 3 * 4 + 1, '\0');
    encoded.resize(EVP_EncodeBlock(reinterpret_cast<unsigned char*>(encoded.data()),
                                   reinterpret_cast<const unsigned char*>(text.data()), static_cast<int>(text.size())));
    return encoded;
}

/// With its scheme in lower case, and http:// if it has none.
std::string with_scheme(const std::string& url) {
    const std::size_t end = url.find("://");
    const bool has_scheme = end != std::string::npos && end == url.find_first_of(":@");
    return has_scheme ? ascii_lower(url.substr(0, end)) + url.substr(end) : "http://" + url;
}

std::string_view after_scheme(std::string_view url) {
    return url.substr(url.find("://") + 3);
}

}  // namespace

std::string Proxy::address() const {
    std::string_view rest = after_scheme(url);
    if (const std::size_t end = rest.rfind('@'); end != std::string_view::npos) {
        rest.remove_prefix(end + 1);
    }
    return std::string(rest.substr(0, rest.find_first_of("/?#")));
}

std::optional<std::string> Proxy::authorization() const {
    const std::string_view rest = after_scheme(url);
    const std::size_t end = rest.rfind('@');
    if (end == std::string_view::npos) {
        return std::nullopt;
    }
    const std::string_view login = rest.substr(0, end);
    return "Basic " + base64_of(percent_decoded(login) + (login.find(':') == std::string_view::npos ? ":" : ""));
}

std::optional<Proxy> proxy_for(const Address& server) {
    const auto proxy = first_variable({"GRPC_PROXY", "HTTPS_PROXY", "HTTP_PROXY"});
    const auto exemptions = first_variable({"NO_GRPC_PROXY", "NO_PROXY"});
    if (!proxy || server.is_loopback() || (exemptions && is_exempt(server, exemptions->second))) {
        return std::nullopt;
    }
    const auto& [variable, value] = *proxy;
    return Proxy{variable, with_scheme(value)};
}

}  // namespace blindfit::rpc
