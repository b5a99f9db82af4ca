// All the bytes that a browser sends: the HTTP request, WebSocket frames, and the messages in them, into the service.
#include <sys/socket.h>

#include <array>
#include <cstdlib>

#include "rpc/server/transports/websocket/websocket.hpp"
#include "service.hpp"

namespace blindfit::rpc {
namespace {

void serve_browser(std::string_view input) {
    std::array<int, 2> ends{};
    if (::socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends.data()) != 0) {
        std::abort();
    }
    // The sockets' buffers hold the input, and the few replies that it can earn.
    const Descriptor browser(ends[0]);
    static_cast<void>(::send(browser.number(), input.data(), input.size(), MSG_NOSIGNAL));
    ::shutdown(browser.number(), SHUT_WR);
    if (const auto call = accept_websocket(Descriptor(ends[1]), nullptr, std::chrono::seconds(1), nullptr)) {
        const CallRecord record = handle_soundly({.by_websocket = true}, *call);
        call->finish(record.status, record.reason);
    }
}

}  // namespace
}  // namespace blindfit::rpc

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    blindfit::rpc::serve_browser(blindfit::as_text({data, size}));
    return 0;
}
