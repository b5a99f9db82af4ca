#include "rpc/common/certificates.hpp"

#include <arpa/inet.h>
#include <fmt/chrono.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <ctime>

#include "blindfit/error.hpp"
#include "core/files.hpp"
#include "core/option.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "rpc/common/address.hpp"
#include "rpc/common/openssl.hpp"

namespace blindfit::rpc {
namespace {

using openssl::Certificate;
using openssl::certificates_in;
using openssl::Owned;

std::chrono::system_clock::time_point time_of(const ASN1_TIME* time) {
    constexpr std::time_t latest = std::time_t{1} << 33;  // The clock overflows before the year 9999, which some use.
    std::tm parts{};
    const std::time_t seconds = ASN1_TIME_to_tm(time, &parts) == 1 ? ::timegm(&parts) : 0;
    return std::chrono::system_clock::from_time_t(std::clamp<std::time_t>(seconds, 0, latest));
}

std::optional<std::string> dates_problem(const Certificate& certificate) {
    const auto now = std::chrono::system_clock::now();
    if (const auto end = time_of(X509_get0_notAfter(certificate.get())); end <= now) {
        return "expired on " + date_of(end);
    }
    if (const auto start = time_of(X509_get0_notBefore(certificate.get())); start > now) {
        return "is not valid before " + date_of(start);
    }
    return std::nullopt;
}

void free_stack(STACK_OF(X509) * stack) {
    sk_X509_free(stack);
}

/// OpenSSL's verdict on a chain that is not empty.
int verify(const std::vector<Certificate>& chain, std::string_view authorities, unsigned long flags) {
    const Owned<X509_STORE, X509_STORE_free> store(X509_STORE_new());
    const Owned<X509_STORE_CTX, X509_STORE_CTX_free> context(X509_STORE_CTX_new());
    const Owned<STACK_OF(X509), free_stack> shown(sk_X509_new_null());
    if (!store || !context || !shown) {
        throw std::bad_alloc();
    }
    if (authorities.empty()) {
        X509_STORE_set_default_paths(store.get());
    }
    for (const Certificate& authority : certificates_in(authorities)) {
        X509_STORE_add_cert(store.get(), authority.get());
    }
    for (const Certificate& certificate : chain) {
        sk_X509_push(shown.get(), certificate.get());
    }
    X509_STORE_set_flags(store.get(), flags);
    if (X509_STORE_CTX_init(context.get(), store.get(), chain.front().get(), shown.get()) != 1) {
        throw std::bad_alloc();
    }
    const bool sound = X509_verify_cert(context.get()) == 1;
    ERR_clear_error();
    return sound ? X509_V_OK : std::max(X509_STORE_CTX_get_error(context.get()), X509_V_ERR_UNSPECIFIED);
}

bool is_for_host(const Certificate& certificate, const std::string& host) {
    return (Address{host}.is_numeric() ? X509_check_ip_asc(certificate.get(), host.c_str(), 0)
                                       : X509_check_host(certificate.get(), host.data(), host.size(), 0, nullptr)) == 1;
}

std::optional<std::string> host_in(const GENERAL_NAME* name) {
    int kind = 0;
    const auto* value = static_cast<const ASN1_STRING*>(GENERAL_NAME_get0_value(name, &kind));
    if (kind == GEN_DNS) {
        return std::string(reinterpret_cast<const char*>(value->data), value->length);
    }
    if (kind != GEN_IPADD || (value->length != 4 && value->length != 16)) {
        return std::nullopt;
    }
    std::array<char, INET6_ADDRSTRLEN> text{};
    return ::inet_ntop(value->length == 4 ? AF_INET : AF_INET6, value->data, text.data(), text.size());
}

}  // namespace

void require_certificate(std::string_view pem, const std::string& path) {
    if (certificates_in(pem).empty()) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: holds no certificate that can be read; give a PEM file with a BEGIN CERTIFICATE "
                                "line, or an invitation as it was sent",
                                printable(path)));
    }
}

std::string read_certificates(const std::string& path) {
    std::string pem = read_file(path, 4U << 20U);
    require_certificate(pem, path);
    return pem;
}

Identity read_identity(const std::string& certificate_path, const std::string& key_path, std::string_view remedy) {
    Identity identity{read_certificates(certificate_path), read_secret(key_path) + "\n"};
    if (!openssl::is_key_of(openssl::key_in(identity.key), certificates_in(identity.certificate).front())) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: is not the private key of {}; give that key as PEM, with no passphrase",
                                printable(key_path), printable(certificate_path)));
    }
    if (const auto problem = why_out_of_date(identity.certificate)) {
        throw Error(ErrorCode::invalid_file, fmt::format("{}: the certificate {}; {}, or check this machine's clock",
                                                         printable(certificate_path), *problem, remedy));
    }
    return identity;
}

std::optional<std::string> certificate_digest(std::string_view chain) {
    const std::vector<Certificate> all = certificates_in(chain);
    std::array<unsigned char, 32> digest{};
    if (all.empty() || X509_digest(all.front().get(), EVP_sha256(), digest.data(), nullptr) != 1) {
        return std::nullopt;
    }
    return fmt::format("{:02x}", fmt::join(digest, ""));
}

std::optional<std::string> why_out_of_date(std::string_view chain) {
    const std::vector<Certificate> all = certificates_in(chain);
    return all.empty() ? "cannot be read" : dates_problem(all.front());
}

std::chrono::system_clock::time_point expiry_of(std::string_view chain) {
    return time_of(X509_get0_notAfter(certificates_in(chain).at(0).get()));
}

std::string date_of(std::chrono::system_clock::time_point time) {
    return fmt::format("{:%Y-%m-%d}", fmt::gmtime(std::chrono::system_clock::to_time_t(time)));
}

std::vector<std::string> hosts_of(std::string_view chain) {
    const Owned<GENERAL_NAMES, GENERAL_NAMES_free> names(static_cast<GENERAL_NAMES*>(
        X509_get_ext_d2i(certificates_in(chain).at(0).get(), NID_subject_alt_name, nullptr, nullptr)));
    std::vector<std::string> hosts;
    for (int index = 0; index < sk_GENERAL_NAME_num(names.get()); ++index) {
        if (auto host = host_in(sk_GENERAL_NAME_value(names.get(), index))) {
            hosts.push_back(std::move(*host));
        }
    }
    return hosts;
}

bool vouches_for(std::string_view authorities, std::string_view chain) {
    const std::vector<Certificate> shown = certificates_in(chain);
    return !shown.empty() && verify(shown, authorities, X509_V_FLAG_NO_CHECK_TIME) == X509_V_OK;
}

std::optional<Message> why_untrusted(std::string_view chain, std::string_view authorities, const std::string& host) {
    const std::vector<Certificate> shown = certificates_in(chain);
    if (shown.empty()) {
        return std::nullopt;
    }
    if (const auto problem = dates_problem(shown.front())) {
        return fmt::format("its certificate {}; ask the model owner to renew it, or check this machine's clock",
                           *problem);
    }
    if (!vouches_for(authorities, chain)) {
        return authorities.empty() ? compose(
                                         "no authority that this system trusts vouches for its certificate; give the "
                                         "model owner's with {}, or use an {}",
                                         option::ca, option::invitation)
                                   : compose(
                                         "its certificate is not one that the invitation or {} vouches for; check the "
                                         "address, or ask the model owner for a new invitation",
                                         option::ca);
    }
    if (verify(shown, authorities, 0) != X509_V_OK) {
        return "the authority behind its certificate has expired; ask the model owner for a new invitation";
    }
    if (!is_for_host(shown.front(), host)) {
        return compose("its certificate is for {}, and not for {}; give {} one of those names",
                       quote_some(hosts_of(chain)), quote(host), option::server);
    }
    return std::nullopt;
}

}  // namespace blindfit::rpc
