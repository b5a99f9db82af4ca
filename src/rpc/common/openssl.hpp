#pragma once

// For the files that read and make certificates.
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <memory>
#include <string_view>
#include <vector>

namespace blindfit::rpc::openssl {

template <typename Object, auto release>
using Owned = std::unique_ptr<Object, std::integral_constant<decltype(release), release>>;
using Buffer = Owned<BIO, BIO_free>;
using Certificate = Owned<X509, X509_free>;
using Key = Owned<EVP_PKEY, EVP_PKEY_free>;

/// Without this, OpenSSL would ask at the terminal.
inline int no_password(char* /*buffer*/, int /*size*/, int /*writing*/, void* /*data*/) {
    return -1;
}

[[nodiscard]] inline Buffer buffer_of(std::string_view text) {
    return Buffer(BIO_new_mem_buf(text.data(), static_cast<int>(text.size())));
}

/// Null if the text holds none.
[[nodiscard]] inline Key key_in(std::string_view pem) {
    const Buffer buffer = buffer_of(pem);
    Key key(buffer ? PEM_read_bio_PrivateKey(buffer.get(), nullptr, no_password, nullptr) : nullptr);
    ERR_clear_error();
    return key;
}

[[nodiscard]] inline std::vector<Certificate> certificates_in(std::string_view pem) {
    const Buffer buffer = buffer_of(pem);
    std::vector<Certificate> all;
    while (X509* const next = buffer ? PEM_read_bio_X509(buffer.get(), nullptr, no_password, nullptr) : nullptr) {
        all.emplace_back(next);
    }
    ERR_clear_error();
    return all;
}

[[nodiscard]] inline bool is_key_of(const Key& key, const Certificate& certificate) {
    const bool matches = key && X509_check_private_key(certificate.get(), key.get()) == 1;
    ERR_clear_error();
    return matches;
}

}  // namespace blindfit::rpc::openssl
