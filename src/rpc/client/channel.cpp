#include "rpc/client/channel.hpp"

#include <grpcpp/create_channel.h>
#include <grpcpp/security/credentials.h>
#include <grpcpp/security/tls_credentials_options.h>

#include <mutex>

#include "rpc/common/grpc_support.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit::rpc {
namespace {

constexpr int connect_milliseconds = 15000;

std::shared_ptr<grpc::Channel> channel_with(const Endpoint& endpoint,
                                            const std::shared_ptr<grpc::ChannelCredentials>& credentials) {
    grpc::ChannelArguments arguments;
    arguments.SetMaxReceiveMessageSize(max_server_message_bytes);
    arguments.SetInt(GRPC_ARG_USE_LOCAL_SUBCHANNEL_POOL, 1);
    arguments.SetInt(GRPC_COMPRESSION_CHANNEL_ENABLED_ALGORITHMS_BITSET, 1 << GRPC_COMPRESS_NONE);
    // gRPC would send the same ciphertexts again. We start over, under a fresh key.
    arguments.SetInt(GRPC_ARG_ENABLE_RETRIES, 0);
    arguments.SetInt(GRPC_ARG_SERVICE_CONFIG_DISABLE_RESOLUTION, 1);
    arguments.SetInt(GRPC_ARG_MIN_RECONNECT_BACKOFF_MS, connect_milliseconds);  // Also the time to connect.
    arguments.SetInt(GRPC_ARG_KEEPALIVE_TIME_MS, ping_after_milliseconds);
    arguments.SetInt(GRPC_ARG_KEEPALIVE_TIMEOUT_MS, ping_answer_milliseconds);
    arguments.SetInt(GRPC_ARG_HTTP2_MAX_PINGS_WITHOUT_DATA, 0);
    // Given a proxy's URL, gRPC quietly goes round it if the login holds an '@', or by its own reading of no_proxy. So
    // the channel leads to the proxy itself, and gets the two arguments that gRPC would have made of the URL.
    arguments.SetInt(GRPC_ARG_ENABLE_HTTP_PROXY, 0);
    arguments.SetString(GRPC_ARG_DEFAULT_AUTHORITY, endpoint.address.text());  // The certificate must be for this.
    std::string target = "dns:///" + endpoint.address.text();
    if (endpoint.proxy && endpoint.proxy->is_usable()) {
        target = "dns:///" + endpoint.proxy->address();
        arguments.SetString("grpc.http_connect_server", endpoint.address.text());
        if (const auto login = endpoint.proxy->authorization()) {
            arguments.SetString("grpc.http_connect_headers", "Proxy-Authorization:" + *login);
        }
    } else if (endpoint.address.is_loopback()) {
        // No name server may take this connection off the machine.
        const Address pinned = endpoint.address.pinned();
        target = (pinned.host.find(':') == std::string::npos ? "ipv4:" : "ipv6:") + pinned.text();
    }
    return grpc::CreateCustomChannel(target, credentials, arguments);
}

struct ShownChain {
    std::mutex mutex;
    std::string pem;
};

/// Notes what a server shows, and trusts none.
class Onlooker final : public grpc::experimental::ExternalCertificateVerifier {
public:
    using Request = grpc::experimental::TlsCustomVerificationCheckRequest;

    explicit Onlooker(std::shared_ptr<ShownChain> shown) : shown_(std::move(shown)) {}

    bool Verify(Request* request, std::function<void(grpc::Status)> /*later*/, grpc::Status* verdict) override {
        const std::lock_guard lock(shown_->mutex);
        for (const grpc::string_ref& pem : {request->peer_cert(), request->peer_cert_full_chain()}) {
            shown_->pem.append(pem.begin(), pem.end());
        }
        *verdict = grpc::Status::CANCELLED;
        return true;
    }

    void Cancel(Request* /*request*/) override {}

private:
    std::shared_ptr<ShownChain> shown_;
};

}  // namespace

std::shared_ptr<grpc::Channel> open_channel(const Endpoint& endpoint) {
    start_grpc();
    const Identity identity = endpoint.identity.value_or(Identity());
    return channel_with(endpoint, endpoint.tls
                                      ? grpc::SslCredentials({endpoint.authorities, identity.key, identity.certificate})
                                      : grpc::InsecureChannelCredentials());
}

std::string certificates_shown_by(const Endpoint& endpoint) {
    const auto shown = std::make_shared<ShownChain>();
    grpc::experimental::TlsChannelCredentialsOptions options;
    options.set_verify_server_certs(false);
    options.set_certificate_verifier(grpc::experimental::ExternalCertificateVerifier::Create<Onlooker>(shown));
    const auto channel = channel_with(endpoint, grpc::experimental::TlsCredentials(options));
    const auto deadline = std::chrono::system_clock::now() + std::chrono::seconds(5);
    for (auto state = channel->GetState(true); state == GRPC_CHANNEL_IDLE || state == GRPC_CHANNEL_CONNECTING;) {
        state = channel->WaitForStateChange(state, deadline) ? channel->GetState(false) : GRPC_CHANNEL_SHUTDOWN;
    }
    const std::lock_guard lock(shown->mutex);
    return shown->pem;
}

}  // namespace blindfit::rpc
