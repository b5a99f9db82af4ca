#include "rpc/server/setup/authority.hpp"

#include <fmt/ranges.h>

#include <algorithm>

#include "blindfit/error.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "rpc/common/address.hpp"
#include "rpc/common/openssl.hpp"

namespace blindfit::rpc {
namespace {

void require_made(bool succeeded) {
    if (!succeeded) {
        throw Error(ErrorCode::internal, "OpenSSL could not make a certificate");
    }
}

template <typename Write>
std::string to_pem(const Write& write) {
    const openssl::Buffer buffer(BIO_new(BIO_s_mem()));
    require_made(buffer && write(buffer.get()) == 1);
    char* data = nullptr;
    const long size = BIO_get_mem_data(buffer.get(), &data);
    return {data, static_cast<std::size_t>(size)};
}

using Extensions = std::vector<std::pair<int, std::string>>;

/// With no issuer, the certificate signs itself.
std::string issue(const std::string& name, const openssl::Key& key, X509* issuer, const openssl::Key& issuer_key,
                  int days, const Extensions& extensions) {
    const openssl::Certificate owned(X509_new());
    X509* const certificate = owned.get();
    require_made(certificate != nullptr && key && issuer_key);
    issuer = issuer == nullptr ? certificate : issuer;
    const std::uint64_t serial = std::stoull(random_secret().substr(0, 15), nullptr, 16) + 1;
    // It starts a day early, since clocks differ.
    require_made(X509_set_version(certificate, X509_VERSION_3) == 1 &&
                 ASN1_INTEGER_set_uint64(X509_get_serialNumber(certificate), serial) == 1 &&
                 X509_time_adj_ex(X509_getm_notBefore(certificate), std::min(days, 0) - 1, 0, nullptr) != nullptr &&
                 X509_time_adj_ex(X509_getm_notAfter(certificate), days, 0, nullptr) != nullptr &&
                 X509_NAME_add_entry_by_txt(X509_get_subject_name(certificate), "CN", MBSTRING_ASC,
                                            reinterpret_cast<const unsigned char*>(name.c_str()), -1, -1, 0) == 1 &&
                 X509_set_issuer_name(certificate, X509_get_subject_name(issuer)) == 1 &&
                 X509_set_pubkey(certificate, key.get()) == 1);
    X509V3_CTX context{};
    X509V3_set_ctx(&context, issuer, certificate, nullptr, nullptr, 0);
    for (const auto& [kind, value] : extensions) {
        const openssl::Owned<X509_EXTENSION, X509_EXTENSION_free> extension(
            X509V3_EXT_conf_nid(nullptr, &context, kind, value.c_str()));
        require_made(extension && X509_add_ext(certificate, extension.get(), -1) == 1);
    }
    require_made(X509_sign(certificate, issuer_key.get(), EVP_sha256()) > 0);
    return to_pem([&](BIO* out) { return PEM_write_bio_X509(out, certificate); });
}

/// Each host with its kind, as OpenSSL's configuration lists them.
std::string list_of(std::vector<std::string> hosts, std::string_view prefix = "") {
    for (std::string& host : hosts) {
        host = fmt::format("{}{}:{}", prefix, Address{host}.is_numeric() ? "IP" : "DNS", host);
    }
    return fmt::to_string(fmt::join(hosts, ","));
}

}  // namespace

std::vector<std::string> with_loopback(std::vector<std::string> hosts) {
    for (const std::string& host : hosts) {
        if (!is_host(host)) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("{} is not a host; give a name or an IP address, with no port", quote(host)));
        }
    }
    for (const char* loopback : {"localhost", "127.0.0.1", "::1"}) {
        if (std::ranges::count(hosts, loopback) == 0) {
            hosts.emplace_back(loopback);
        }
    }
    return hosts;
}

std::string make_key() {
    const openssl::Key key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
    require_made(key != nullptr);
    return to_pem(
        [&](BIO* out) { return PEM_write_bio_PrivateKey(out, key.get(), nullptr, nullptr, 0, nullptr, nullptr); });
}

Identity make_authority(std::vector<std::string> hosts) {
    // BoringSSL, which most builds of gRPC use, refuses an authority that limits IP addresses.
    std::erase_if(hosts, [](const std::string& host) { return Address{host}.is_numeric(); });
    std::string pem = make_key();
    const openssl::Key key = openssl::key_in(pem);
    // A trust store tells authorities apart by their names.
    return {issue("blindfit authority " + random_secret().substr(0, 8), key, nullptr, key, authority_days,
                  {{NID_basic_constraints, "critical,CA:TRUE,pathlen:0"},
                   {NID_key_usage, "critical,keyCertSign"},
                   {NID_ext_key_usage, "serverAuth"},
                   {NID_name_constraints, list_of(hosts, "permitted;")},
                   {NID_subject_key_identifier, "hash"}}),
            std::move(pem)};
}

std::string issue_certificate(const Identity& authority, const std::string& key, const std::vector<std::string>& hosts,
                              int days) {
    const openssl::Key own = openssl::key_in(key);
    if (!own) {
        throw Error(ErrorCode::invalid_file,
                    "the server's key is not PEM with no passphrase; delete it to get a new one");
    }
    return issue("blindfit server", own, openssl::certificates_in(authority.certificate).at(0).get(),
                 openssl::key_in(authority.key), days,
                 {{NID_basic_constraints, "critical,CA:FALSE"},
                  {NID_key_usage, "critical,digitalSignature"},
                  {NID_ext_key_usage, "serverAuth"},
                  {NID_authority_key_identifier, "keyid"},
                  {NID_subject_alt_name, list_of(hosts)}});
}

}  // namespace blindfit::rpc
