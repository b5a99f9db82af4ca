#include "rpc/common/certificates.hpp"

#include <fmt/ranges.h>
#include <openssl/err.h>
#include <openssl/pem.h>
#include <openssl/x509v3.h>

#include <array>
#include <memory>

#include "blindfit/error.hpp"
#include "core/files.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "rpc/common/address.hpp"

namespace blindfit::rpc {
namespace {

template <typename Object, auto release>
using Owned = std::unique_ptr<Object, std::integral_constant<decltype(release), release>>;
using Buffer = Owned<BIO, BIO_free>;
using Certificate = Owned<X509, X509_free>;
using Key = Owned<EVP_PKEY, EVP_PKEY_free>;

void require(bool succeeded) {
    if (!succeeded) {
        throw Error(ErrorCode::internal, "OpenSSL could not make a certificate");
    }
}

template <typename Object>
Object* parse(std::string_view pem, Object* (*read)(BIO*, Object**, pem_password_cb*, void*)) {
    const Buffer buffer(BIO_new_mem_buf(pem.data(), static_cast<int>(pem.size())));
    const auto no_password = [](char*, int, int, void*) { return -1; };  // Else OpenSSL asks at the terminal.
    Object* const object = buffer ? read(buffer.get(), nullptr, no_password, nullptr) : nullptr;
    ERR_clear_error();
    return object;
}

template <typename Write>
std::string to_pem(const Write& write) {
    const Buffer buffer(BIO_new(BIO_s_mem()));
    require(buffer && write(buffer.get()) == 1);
    char* data = nullptr;
    const long size = BIO_get_mem_data(buffer.get(), &data);
    return {data, static_cast<std::size_t>(size)};
}

using Extensions = std::vector<std::pair<int, std::string>>;

/// With no issuer, the certificate signs itself.
Certificate issue(const std::string& name, const Key& key, X509* issuer, const Key& issuer_key,
                  const Extensions& extensions) {
    Certificate owned(X509_new());
    X509* const certificate = owned.get();
    require(certificate != nullptr && key && issuer_key);
    issuer = issuer == nullptr ? certificate : issuer;
    constexpr long day = 24L * 60 * 60;
    const std::uint64_t serial = std::stoull(random_secret().substr(0, 15), nullptr, 16) + 1;
    require(X509_set_version(certificate, X509_VERSION_3) == 1 &&
            ASN1_INTEGER_set_uint64(X509_get_serialNumber(certificate), serial) == 1 &&
            X509_gmtime_adj(X509_getm_notBefore(certificate), -day) != nullptr &&  // Clocks differ.
            X509_gmtime_adj(X509_getm_notAfter(certificate), trial_certificate_days * day) != nullptr &&
            X509_NAME_add_entry_by_txt(X509_get_subject_name(certificate), "CN", MBSTRING_ASC,
                                       reinterpret_cast<const unsigned char*>(name.c_str()), -1, -1, 0) == 1 &&
            X509_set_issuer_name(certificate, X509_get_subject_name(issuer)) == 1 &&
            X509_set_pubkey(certificate, key.get()) == 1);
    X509V3_CTX context{};
    X509V3_set_ctx(&context, issuer, certificate, nullptr, nullptr, 0);
    for (const auto& [kind, value] : extensions) {
        const Owned<X509_EXTENSION, X509_EXTENSION_free> extension(
            X509V3_EXT_conf_nid(nullptr, &context, kind, value.c_str()));
        require(extension && X509_add_ext(certificate, extension.get(), -1) == 1);
    }
    require(X509_sign(certificate, issuer_key.get(), EVP_sha256()) > 0);
    return owned;
}

}  // namespace

std::string read_certificates(const std::string& path) {
    std::string pem = read_file(path, 4U << 20U);
    if (!Certificate(parse(pem, PEM_read_bio_X509))) {
        throw Error(
            ErrorCode::invalid_file,
            fmt::format("{}: holds no certificate; give a PEM file with a BEGIN CERTIFICATE line", printable(path)));
    }
    return pem;
}

Identity read_identity(const std::string& certificate_path, const std::string& key_path) {
    Identity identity{read_certificates(certificate_path), read_secret(key_path) + "\n"};
    const Key key(parse(identity.key, PEM_read_bio_PrivateKey));
    const Certificate certificate(parse(identity.certificate, PEM_read_bio_X509));
    if (!key || X509_check_private_key(certificate.get(), key.get()) != 1) {
        ERR_clear_error();
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: is not the private key of {}; give that key as PEM, with no passphrase",
                                printable(key_path), printable(certificate_path)));
    }
    if (!certificate_digest(identity.certificate)) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: has expired or is not yet valid; renew it, or check this machine's clock",
                                printable(certificate_path)));
    }
    return identity;
}

std::optional<std::string> certificate_digest(std::string_view pem) {
    const Certificate certificate(parse(pem, PEM_read_bio_X509));
    std::array<unsigned char, 32> digest{};
    if (!certificate || X509_cmp_current_time(X509_get0_notBefore(certificate.get())) >= 0 ||
        X509_cmp_current_time(X509_get0_notAfter(certificate.get())) <= 0 ||
        X509_digest(certificate.get(), EVP_sha256(), digest.data(), nullptr) != 1) {
        return std::nullopt;
    }
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

TrialCertificates make_trial_certificates(const std::vector<std::string>& hosts) {
    std::vector<std::string> names;
    for (const std::string& host : hosts) {
        if (!is_host(host)) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("{} is not a host; give a name or an IP address, with no port", quote(host)));
        }
        names.push_back((Address{host}.is_numeric() ? "IP:" : "DNS:") + host);
    }
    const Key authority_key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
    const Key key(EVP_PKEY_Q_keygen(nullptr, nullptr, "EC", "P-256"));
    const Certificate authority = issue("blindfit trial authority", authority_key, nullptr, authority_key,
                                        {{NID_basic_constraints, "critical,CA:TRUE,pathlen:0"},
                                         {NID_key_usage, "critical,keyCertSign"},
                                         {NID_subject_key_identifier, "hash"}});
    const Certificate server = issue("blindfit server", key, authority.get(), authority_key,
                                     {{NID_basic_constraints, "critical,CA:FALSE"},
                                      {NID_key_usage, "critical,digitalSignature"},
                                      {NID_ext_key_usage, "serverAuth"},
                                      {NID_authority_key_identifier, "keyid"},
                                      {NID_subject_alt_name, fmt::format("{}", fmt::join(names, ","))}});
    return {to_pem([&](BIO* out) { return PEM_write_bio_X509(out, authority.get()); }),
            {to_pem([&](BIO* out) { return PEM_write_bio_X509(out, server.get()); }), to_pem([&](BIO* out) {
                 return PEM_write_bio_PrivateKey(out, key.get(), nullptr, nullptr, 0, nullptr, nullptr);
             })}};
}

}  // namespace blindfit::rpc
