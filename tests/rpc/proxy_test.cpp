#include "rpc/client/endpoint.hpp"

#include <cstdlib>
#include <map>

#include "fixtures.hpp"

namespace blindfit::rpc {
namespace {

/// The URL that these variables give for a server, or "direct".
std::string route_with(const std::map<std::string, std::string>& variables,
                       const std::string& server = "models.example.org:7461") {
    for (const char* name : {"grpc_proxy", "https_proxy", "http_proxy", "no_grpc_proxy", "no_proxy", "GRPC_PROXY",
                             "HTTPS_PROXY", "HTTP_PROXY", "NO_GRPC_PROXY", "NO_PROXY"}) {
        ::setenv(name, variables.contains(name) ? variables.at(name).c_str() : "", 1);
    }
    return proxy_for(parse_address(server)).value_or(Proxy{"", "direct"}).url;
}

TEST(ProxyVariables, HoldInBothLetterCasesAndTheMostSpecificWins) {
    EXPECT_EQ(route_with({}), "direct");
    EXPECT_EQ(route_with({{"HTTP_PROXY", "a:1"}}), "http://a:1");
    EXPECT_EQ(route_with({{"http_proxy", "http://a:1"}, {"HTTPS_PROXY", "http://b:2"}}), "http://b:2");
    EXPECT_EQ(route_with({{"https_proxy", "http://a:1"}, {"HTTPS_PROXY", "http://b:2"}}), "http://a:1");
    EXPECT_EQ(route_with({{"https_proxy", "http://a:1"}, {"GRPC_PROXY", "http://b:2"}}), "http://b:2");
    EXPECT_EQ(route_with({{"https_proxy", "http://a:1"}}, "localhost:7461"), "direct");
}

TEST(ProxyVariables, ALoginMayHoldAnyCharacter) {
    const auto parts_of = [](const std::string& value) {
        const Proxy proxy{"", route_with({{"https_proxy", value}})};
        return proxy.is_usable() ? proxy.address() + " " + proxy.authorization().value_or("none") : "unusable";
    };
    EXPECT_EQ(parts_of("HTTP://[::1]:2/"), "[::1]:2 none");
    EXPECT_EQ(parts_of("a@b:c@h:1"), "h:1 Basic YUBiOmM=");
    EXPECT_EQ(parts_of("http://a%40b:c@h:1"), "h:1 Basic YUBiOmM=");
    EXPECT_EQ(parts_of("a:b://%4z%@h:1"), "h:1 Basic YTpiOi8vJTR6JQ==");
    EXPECT_EQ(parts_of("http://a@h:1"), "h:1 Basic YTo=");
    EXPECT_EQ(parts_of("socks5://a@h:1"), "unusable");
}

TEST(ProxyVariables, ExemptionsGoByWholeLabels) {
    for (const char* name : {"no_proxy", "NO_PROXY"}) {
        for (const char* list : {"*", "Example.ORG", "x, .example.org", "*.example.org", "models.example.org:7461"}) {
            EXPECT_EQ(route_with({{"HTTPS_PROXY", "a:1"}, {name, list}}), "direct") << list;
        }
        for (const char* list : {"ample.org", "example.org:80", ",", "other.example.org"}) {
            EXPECT_EQ(route_with({{"HTTPS_PROXY", "a:1"}, {name, list}}), "http://a:1") << list;
        }
    }
}

}  // namespace
}  // namespace blindfit::rpc
