#include "rpc/server/setup/setup.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "core/files.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "rpc/server/setup/authority.hpp"

namespace blindfit::rpc {
namespace {

constexpr std::string_view start_anew =
    "start another with 'blindfit renew --new-authority HOST', and send each client a new invitation";

bool is_there(const std::string& path) {
    std::error_code ignored;
    return std::filesystem::exists(path, ignored);
}

Identity authority_behind(const std::string& chain, const Config& config) {
    const std::string path = beside_certificate(config, trial_file::authority);
    const std::string key_path = beside_certificate(config, trial_file::authority_key);
    if (!is_there(path) || !vouches_for(read_certificates(path), chain)) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("{}: is not from the authority {}; renew it where it came from, and reload the server",
                                printable(config.tls->certificate), printable(path)));
    }
    if (!is_there(key_path)) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format("{}: the authority's key is missing, and release 0.1 kept none; put it back, or {}",
                                printable(key_path), start_anew));
    }
    Identity authority = read_identity(path, key_path, start_anew);
    if (const auto end = expiry_of(authority.certificate);
        end < std::chrono::system_clock::now() + std::chrono::days(certificate_days)) {
        throw Error(ErrorCode::invalid_file, fmt::format("{}: expires on {}, before a new certificate would; {}",
                                                         printable(path), date_of(end), start_anew));
    }
    return authority;
}

void keep_as_old(const std::string& path) {
    if (is_there(path)) {
        write_file(path + ".old", read_file(path, 4U << 20U), {.secret = true});
    }
}

}  // namespace

std::string beside_certificate(const Config& config, std::string_view name) {
    return std::filesystem::path(config.tls.value().certificate).replace_filename(name);
}

std::string renew_certificate(const Config& config, const std::vector<std::string>& new_hosts) {
    if (!config.tls) {
        throw Error(ErrorCode::invalid_usage, "the configuration has no \"tls\", so there is nothing to renew");
    }
    const bool starts_anew = !new_hosts.empty();
    const std::string old = starts_anew ? "" : read_certificates(config.tls->certificate);
    const std::vector<std::string> hosts = starts_anew ? with_loopback(new_hosts) : hosts_of(old);
    const Identity authority = starts_anew ? make_authority(hosts) : authority_behind(old, config);
    const bool has_key = is_there(config.tls->key);
    const std::string key = has_key ? read_secret(config.tls->key) : make_key();
    std::string certificate = issue_certificate(authority, key, hosts);

    if (starts_anew) {
        const std::string path = beside_certificate(config, trial_file::authority);
        const std::string key_path = beside_certificate(config, trial_file::authority_key);
        for (const std::string& replaced : {path, key_path, config.tls->certificate}) {
            keep_as_old(replaced);
        }
        write_file(key_path, authority.key, {.secret = true});
        write_file(path, authority.certificate);
    }
    if (!has_key) {
        write_file(config.tls->key, key, {.secret = true, .overwrite = false});
    }
    write_file(config.tls->certificate, certificate);
    return certificate;
}

}  // namespace blindfit::rpc
