#include "rpc/server/transports/websocket/websocket.hpp"

#include <fmt/format.h>
#include <netinet/tcp.h>

#include <boost/asio/ip/tcp.hpp>
#include <boost/asio/ssl.hpp>
#include <boost/beast/core.hpp>
#include <boost/beast/http.hpp>
#include <boost/beast/websocket.hpp>
#include <boost/beast/websocket/ssl.hpp>

#include "json/writer.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit::rpc {
namespace {

namespace asio = boost::asio;
namespace beast = boost::beast;
namespace http = beast::http;
namespace websocket = beast::websocket;
using namespace std::chrono_literals;
using Socket = asio::ip::tcp::socket;
using TlsSocket = asio::ssl::stream<Socket>;
using Request = http::request<http::empty_body>;

constexpr auto handshake_time = 10s;
constexpr std::size_t max_introduction_bytes = 2048;

/// Why a request is not the opening of one of our WebSockets, if it is not.
std::optional<std::pair<http::status, const char*>> objection_to(const Request& request) {
    const auto is_ours = [](beast::string_view name) {
        return std::string_view(name.data(), name.size()) == websocket_subprotocol;
    };
    if (!websocket::is_upgrade(request)) {
        return {{http::status::upgrade_required, "This is a blindfit server. It serves no page, by design.\n"}};
    }
    // The page is opened from disk. Programs other than browsers send no origin.
    if (const auto origin = request[http::field::origin]; !origin.empty() && origin != "null" && origin != "file://") {
        return {{http::status::forbidden, "Open blindfit's page as a file, and not from a web site.\n"}};
    }
    if (const http::token_list offered(request[http::field::sec_websocket_protocol]);
        std::none_of(offered.begin(), offered.end(), is_ours)) {
        return {{http::status::bad_request, "The subprotocol must be blindfit.v1.\n"}};
    }
    return std::nullopt;
}

/// Has the kernel probe a link after 15 s of silence, and give it up 35 s later, as gRPC's pings do.
void watch_for_dead_link(int socket) {
    const auto set = [&](int level, int option, int value) {
        ::setsockopt(socket, level, option, &value, sizeof value);
    };
    set(SOL_SOCKET, SO_KEEPALIVE, 1);
    set(IPPROTO_TCP, TCP_KEEPIDLE, 15);
    set(IPPROTO_TCP, TCP_KEEPINTVL, 5);
    set(IPPROTO_TCP, TCP_KEEPCNT, 7);
}

/// Makes Beast's asynchronous operations blocking, with the time limits that its blocking ones lack.
/// Beast's own idle timer stays off. It would cut a slow link: it runs on during a write, when no pong is read, and
/// its ping queues behind a reply that is still on its way.
template <typename Layer>
class WebSocketCall final : public IncomingCall {
public:
    /// `tls` is the context that a TlsSocket takes. OpenSSL keeps what it needs of that.
    WebSocketCall(Descriptor connection, std::chrono::seconds idle, StopFlag stop, auto&... tls)
        : stream_(io_, tls...), idle_(idle), stop_(stop) {
        watch_for_dead_link(connection.number());
        beast::get_lowest_layer(stream_).assign(asio::ip::tcp::v6(), connection.number());  // Nothing asks the family.
        static_cast<void>(connection.release());
    }

    [[nodiscard]] bool shake_hands() {
        if constexpr (std::is_same_v<Layer, TlsSocket>) {
            if (await(handshake_time,
                      [&](Done done) { stream_.next_layer().async_handshake(TlsSocket::server, done); })) {
                return false;
            }
        }
        Request request;
        if (beast::flat_buffer head;
            await(handshake_time, [&](Done done) { http::async_read(stream_.next_layer(), head, request, done); })) {
            return false;
        }
        if (const auto objection = objection_to(request)) {
            const std::string answer = fmt::format(
                "HTTP/1.1 {} Refused\r\nConnection: close\r\nContent-Type: text/plain\r\nContent-Length: {}\r\n\r\n{}",
                static_cast<int>(objection->first), std::strlen(objection->second), objection->second);
            await(2s, [&](Done done) { asio::async_write(stream_.next_layer(), asio::buffer(answer), done); });
            return false;
        }
        stream_.set_option(websocket::stream_base::decorator([](websocket::response_type& response) {
            response.set(http::field::server, "blindfit");
            response.set(http::field::sec_websocket_protocol, std::string(websocket_subprotocol));
        }));
        stream_.auto_fragment(false);
        stream_.read_message_max(max_introduction_bytes);
        return !await(handshake_time, [&](Done done) { stream_.async_accept(request, done); });
    }

    void write(std::string message) override {
        stream_.binary(true);
        if (const auto failure = send(message, idle_)) {
            throw CallError(failure == asio::error::timed_out ? Status::idle : Status::unavailable,
                            "the client did not take a reply");
        }
    }

    [[nodiscard]] std::string read() override {
        const auto patience =
            std::exchange(is_first_, false) ? std::min<std::chrono::seconds>(handshake_time, idle_) : idle_;
        beast::flat_buffer message;
        const auto failure = await(patience, [&](Done done) { stream_.async_read(message, done); });
        if (failure == asio::error::timed_out) {
            throw CallError(Status::idle,
                            fmt::format("the client was idle for {} s, which is the limit", patience.count()));
        }
        if (failure == websocket::error::message_too_big) {
            throw CallError(Status::over_limit, "a message is oversized");
        }
        if (failure) {
            throw CallError(Status::bad_message, "the stream is truncated: it ended where a message was due");
        }
        if (!stream_.got_binary()) {
            throw CallError(Status::bad_message, "a message is text, and must be binary");
        }
        stream_.read_message_max(max_client_message_bytes);
        return beast::buffers_to_string(message.data());
    }

    bool finish(Status status, const std::string& reason) override {
        stream_.text(true);
        if (!stream_.is_open() ||
            send(JsonObject().add("status", static_cast<int>(status)).add("reason", reason).finish().text, 2s)) {
            return false;
        }
        await(2s, [&](Done done) { stream_.async_close(websocket::close_code::normal, done); });
        return true;
    }

private:
    /// One type of handler for all operations, so that each is compiled once.
    struct Done {
        std::optional<beast::error_code>* outcome;
        void operator()(beast::error_code failure, std::size_t /*bytes*/ = 0) const { *outcome = failure; }
    };

    beast::error_code send(const std::string& message, std::chrono::seconds patience) {
        return await(patience, [&](Done done) { stream_.async_write(asio::buffer(message), done); });
    }

    /// If time runs out or the server stops, the connection is closed.
    beast::error_code await(std::chrono::seconds patience, const std::function<void(Done)>& start) {
        std::optional<beast::error_code> outcome;
        std::optional<beast::error_code> cut_off;
        const auto deadline = std::chrono::steady_clock::now() + patience;
        start({&outcome});
        while (!outcome) {
            const bool is_stopped = stop_ != nullptr && *stop_;
            if (!cut_off && (is_stopped || std::chrono::steady_clock::now() >= deadline)) {
                cut_off = is_stopped ? asio::error::operation_aborted : asio::error::timed_out;
                beast::error_code ignored;
                beast::get_lowest_layer(stream_).close(ignored);
            }
            io_.restart();
            io_.run_one_for(100ms);
        }
        return cut_off.value_or(*outcome);
    }

    asio::io_context io_{1};
    websocket::stream<Layer, false> stream_;
    std::chrono::seconds idle_;
    StopFlag stop_;
    bool is_first_ = true;
};

template <typename Call>
std::unique_ptr<IncomingCall> after_handshake(std::unique_ptr<Call> call) {
    return call->shake_hands() ? std::move(call) : nullptr;
}

}  // namespace

std::unique_ptr<IncomingCall> accept_websocket(Descriptor connection, const Identity* identity,
                                               std::chrono::seconds idle, StopFlag stop) {
    if (identity == nullptr) {
        return after_handshake(std::make_unique<WebSocketCall<Socket>>(std::move(connection), idle, stop));
    }
    asio::ssl::context tls(asio::ssl::context::tls_server);
    SSL_CTX_set_min_proto_version(tls.native_handle(), TLS1_2_VERSION);
    tls.use_certificate_chain(asio::buffer(identity->certificate));
    tls.use_private_key(asio::buffer(identity->key), asio::ssl::context::pem);
    return after_handshake(std::make_unique<WebSocketCall<TlsSocket>>(std::move(connection), idle, stop, tls));
}

}  // namespace blindfit::rpc
