#include "rpc/server/transports/listener.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <netdb.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/socket.h>

#include <algorithm>
#include <memory>
#include <system_error>

#include "blindfit/error.hpp"

namespace blindfit::rpc {
namespace {

constexpr std::chrono::milliseconds listener_glance{100};

void set_option(const Descriptor& socket, int level, int name, int value) {
    ::setsockopt(socket.number(), level, name, &value, sizeof value);
}

std::uint16_t& port_in(sockaddr* address) {
    return address->sa_family == AF_INET ? reinterpret_cast<sockaddr_in*>(address)->sin_port
                                         : reinterpret_cast<sockaddr_in6*>(address)->sin6_port;
}

/// A socket for each of the host's addresses that can be had, all on one port. If there is none, `problem` says why.
std::vector<Descriptor> listen_on(const std::string& host, std::uint16_t& port, std::string& problem) {
    const addrinfo wanted{.ai_socktype = SOCK_STREAM};
    addrinfo* first = nullptr;
    if (const int failure = ::getaddrinfo(host.c_str(), nullptr, &wanted, &first); failure != 0) {
        problem = ::gai_strerror(failure);
        return {};
    }
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> found(first, ::freeaddrinfo);
    std::vector<Descriptor> sockets;
    for (addrinfo* each = first; each != nullptr; each = each->ai_next) {
        Descriptor socket(::socket(each->ai_family, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0));
        set_option(socket, SOL_SOCKET, SO_REUSEADDR, 1);
        set_option(socket, IPPROTO_IPV6, IPV6_V6ONLY, 0);
        port_in(each->ai_addr) = htons(port);
        if (socket.number() < 0 || ::bind(socket.number(), each->ai_addr, each->ai_addrlen) != 0 ||
            ::listen(socket.number(), SOMAXCONN) != 0 ||
            ::getsockname(socket.number(), each->ai_addr, &each->ai_addrlen) != 0) {
            problem = std::generic_category().message(errno);
            continue;
        }
        port = ntohs(port_in(each->ai_addr));
        sockets.push_back(std::move(socket));
    }
    return sockets;
}

rlim_t descriptor_limit() {
    rlimit limit{};
    ::getrlimit(RLIMIT_NOFILE, &limit);
    return limit.rlim_cur;
}

/// A new descriptor takes the lowest free number, so that tells how many are left for certain.
bool has_spare_descriptors(const Descriptor& any) {
    const rlim_t limit = descriptor_limit();
    const Descriptor next(::fcntl(any.number(), F_DUPFD_CLOEXEC, 0));
    return next.number() >= 0 && static_cast<rlim_t>(next.number()) < limit - std::min<rlim_t>(64, limit / 4);
}

/// False if there is no room for a connection.
bool accept_from(const Descriptor& socket, const std::function<void(Descriptor)>& take) {
    if (!has_spare_descriptors(socket)) {
        return false;
    }
    Descriptor connection(::accept4(socket.number(), nullptr, nullptr, SOCK_NONBLOCK | SOCK_CLOEXEC));
    if (connection.number() < 0) {
        return errno != EMFILE && errno != ENFILE && errno != ENOBUFS && errno != ENOMEM;
    }
    set_option(connection, IPPROTO_TCP, TCP_NODELAY, 1);
    take(std::move(connection));
    return true;
}

}  // namespace

Listener::Listener(Address address, const Journal& journal) : address_(std::move(address)), journal_(journal) {
    // Either way of writing "every address" takes both kinds, where the machine has both.
    const bool is_wildcard = address_.host == "0.0.0.0" || address_.host == "::";
    std::string problem;
    sockets_ = listen_on(is_wildcard ? "::" : address_.host, address_.port, problem);
    if (sockets_.empty() && is_wildcard) {
        sockets_ = listen_on("0.0.0.0", address_.port, problem);
    }
    if (sockets_.empty()) {
        throw Error(ErrorCode::io,
                    fmt::format("cannot listen on {}: {}; check that the address is this machine's and that the port "
                                "is free",
                                address_.text(), problem));
    }
}

void Listener::start(std::function<void(Descriptor)> take) {
    thread_ = std::jthread([this, take = std::move(take)](const std::stop_token& stop) { run(stop, take); });
}

void Listener::close() {
    thread_.request_stop();
    for (const Descriptor& socket : sockets_) {
        ::shutdown(socket.number(), SHUT_RDWR);  // Wakes the thread.
    }
    thread_ = {};
    sockets_.clear();
}

void Listener::run(const std::stop_token& stop, const std::function<void(Descriptor)>& take) const {
    std::vector<pollfd> watched(sockets_.size());
    std::ranges::transform(sockets_, watched.begin(), [](const Descriptor& each) {
        return pollfd{each.number(), POLLIN};
    });
    std::chrono::steady_clock::time_point quiet_until;
    while (!stop.stop_requested()) {
        ::poll(watched.data(), watched.size(), static_cast<int>(10 * listener_glance.count()));
        for (std::size_t index = 0; index < watched.size(); ++index) {
            if (watched[index].revents == 0 || accept_from(sockets_[index], take)) {
                continue;
            }
            if (const auto now = std::chrono::steady_clock::now(); now >= quiet_until) {
                quiet_until = now + std::chrono::minutes(1);
                journal_.warn("connections", {{"reason",
                                               "the process is short of file descriptors, so new connections wait "
                                               "until others close"},
                                              {"limit", static_cast<std::uint64_t>(descriptor_limit())}});
            }
            std::this_thread::sleep_for(listener_glance);
        }
    }
}

void raise_descriptor_limit() {
    rlimit limit{};
    if (::getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 1U << 16U));
        ::setrlimit(RLIMIT_NOFILE, &limit);
    }
}

}  // namespace blindfit::rpc
