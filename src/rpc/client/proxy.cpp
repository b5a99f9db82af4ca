#include "rpc/client/endpoint.hpp"

#include <algorithm>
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

}  // namespace

std::optional<Proxy> proxy_for(const Address& server) {
    const auto proxy = first_variable({"GRPC_PROXY", "HTTPS_PROXY", "HTTP_PROXY"});
    const auto exemptions = first_variable({"NO_GRPC_PROXY", "NO_PROXY"});
    if (!proxy || server.is_loopback() || (exemptions && is_exempt(server, exemptions->second))) {
        return std::nullopt;
    }
    const auto& [variable, value] = *proxy;
    return Proxy{variable, value.find("://") == std::string::npos ? "http://" + value : value};
}

}  // namespace blindfit::rpc
