#pragma once

#include <grpc/grpc.h>
#include <grpc/grpc_security.h>
#include <grpcpp/security/server_credentials.h>

#include "rpc/server/transports/shown_identity.hpp"

namespace blindfit::rpc {

/// TLS with whatever certificate is current at each handshake, which only gRPC's C interface offers. It proves that a
/// client holds its certificate's key. The ledger, and no authority, says whose certificate that is.
class TlsCredentials final : public grpc::ServerCredentials {
public:
    explicit TlsCredentials(const ShownIdentity& identity)
        : identity_(identity),
          credentials_(grpc_ssl_server_credentials_create_with_options(
                           grpc_ssl_server_credentials_create_options_using_config_fetcher(
                               GRPC_SSL_REQUEST_CLIENT_CERTIFICATE_BUT_DONT_VERIFY, fetch, this)),
                       grpc_server_credentials_release) {}

    void SetAuthMetadataProcessor(const std::shared_ptr<grpc::AuthMetadataProcessor>& /*processor*/) override {}

private:
    int AddPortToServer(const std::string& address, grpc_server* server) override {
        return grpc_server_add_http2_port(server, address.c_str(), credentials_.get());
    }

    /// Called by the one thread that hands gRPC its connections.
    static grpc_ssl_certificate_config_reload_status fetch(void* self, grpc_ssl_server_certificate_config** config) {
        auto& credentials = *static_cast<TlsCredentials*>(self);
        const std::shared_ptr<const Identity> current = credentials.identity_.current();
        if (std::exchange(credentials.fetched_, current) == current) {
            return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_UNCHANGED;
        }
        const grpc_ssl_pem_key_cert_pair pair{current->key.c_str(), current->certificate.c_str()};
        // gRPC demands authorities for clients, though it is told not to use them.
        *config = grpc_ssl_server_certificate_config_create(pair.cert_chain, &pair, 1);
        return GRPC_SSL_CERTIFICATE_CONFIG_RELOAD_NEW;
    }

    const ShownIdentity& identity_;
    std::shared_ptr<const Identity> fetched_;
    std::unique_ptr<grpc_server_credentials, void (*)(grpc_server_credentials*)> credentials_;
};

}  // namespace blindfit::rpc
