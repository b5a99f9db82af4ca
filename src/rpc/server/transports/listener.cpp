#include "rpc/server/transports/listener.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <algorithm>
#include <boost/asio/ip/v6_only.hpp>

#include "blindfit/error.hpp"

namespace blindfit::rpc {
namespace {

/// A new descriptor takes the lowest free number, so that tells how many are left for certain.
bool has_spare_descriptors(int any) {
    const long limit = ::sysconf(_SC_OPEN_MAX);
    const Descriptor next(::fcntl(any, F_DUPFD_CLOEXEC, 0));
    return next.number() >= 0 && next.number() < limit - std::min(64L, limit / 4);
}

void hand_over(boost::asio::ip::tcp::socket socket, const Listener::Take& take) {
    boost::system::error_code ignored;  // Whoever takes a broken connection finds that out.
    socket.non_blocking(true, ignored);
    socket.set_option(boost::asio::ip::tcp::no_delay(true), ignored);
    ::fcntl(socket.native_handle(), F_SETFD, FD_CLOEXEC);
    const auto peer = socket.remote_endpoint(ignored);
    take(Descriptor(socket.release(ignored)),
         (peer.address().is_v4() ? "ipv4:" : "ipv6:") + Address{peer.address().to_string(), peer.port()}.text());
}

}  // namespace

Listener::Listener(Address address, const Journal& journal) : address_(std::move(address)), journal_(journal) {
    // Either way of writing "every address" takes both kinds, where the machine has both.
    const bool is_wildcard = address_.host == "0.0.0.0" || address_.host == "::";
    std::string problem = listen_on(is_wildcard ? "::" : address_.host);
    if (acceptors_.empty() && is_wildcard) {
        problem = listen_on("0.0.0.0");
    }
    if (acceptors_.empty()) {
        throw Error(ErrorCode::io,
                    fmt::format("cannot listen on {}: {}; check that the address is this machine's and that the port "
                                "is free",
                                address_.text(), problem));
    }
}

std::string Listener::listen_on(const std::string& host) {
    boost::system::error_code problem;
    for (const auto& found : Tcp::resolver(io_).resolve(host, "0", Tcp::resolver::numeric_service, problem)) {
        try {
            Tcp::acceptor acceptor(io_, found.endpoint().protocol());
            ::fcntl(acceptor.native_handle(), F_SETFD, FD_CLOEXEC);
            acceptor.set_option(Tcp::acceptor::reuse_address(true));
            acceptor.set_option(boost::asio::ip::v6_only(false), problem);  // IPv4 has no such option.
            acceptor.bind({found.endpoint().address(), address_.port});
            acceptor.listen();
            address_.port = acceptor.local_endpoint().port();
            acceptors_.push_back(std::move(acceptor));
        } catch (const boost::system::system_error& error) {
            problem = error.code();
        }
    }
    return problem.message();
}

void Listener::start(Take take) {
    take_ = std::move(take);
    for (Tcp::acceptor& acceptor : acceptors_) {
        accept_next(acceptor);
    }
    thread_ = std::jthread([this] { io_.run(); });
}

void Listener::close() {
    io_.stop();
    thread_ = {};
    acceptors_.clear();
}

void Listener::accept_next(Tcp::acceptor& acceptor) {
    acceptor.async_accept([this, &acceptor](boost::system::error_code failure, Tcp::socket socket) {
        if (failure) {
            pause();
        } else {
            hand_over(std::move(socket), take_);
        }
        while (!io_.stopped() && !has_spare_descriptors(acceptor.native_handle())) {
            pause();
        }
        accept_next(acceptor);
    });
}

void Listener::pause() {
    if (const auto now = std::chrono::steady_clock::now(); now >= quiet_until_) {
        quiet_until_ = now + std::chrono::minutes(1);
        journal_.warn(
            "connections",
            {{"reason", "the process is short of file descriptors, so new connections wait until others close"},
             {"limit", static_cast<std::uint64_t>(::sysconf(_SC_OPEN_MAX))}});
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(100));
}

}  // namespace blindfit::rpc
