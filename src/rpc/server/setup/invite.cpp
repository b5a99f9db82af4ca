#include "rpc/server/setup/setup.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "rpc/common/address.hpp"
#include "serving/offer.hpp"

namespace blindfit::rpc {
namespace {

/// Where the server listens, under the first host of its certificate if it has TLS there.
Address as_clients_see(Address address, bool tls, const Config& config, std::string_view setting) {
    if (tls && config.tls) {
        std::vector<std::string> hosts = hosts_of(read_certificates(config.tls->certificate));
        std::erase_if(hosts, [](const std::string& host) { return !is_host(host); });
        address.host = hosts.empty() ? "" : hosts.front();
    }
    if (address.host.empty() || address.port == 0) {
        throw Error(ErrorCode::invalid_usage,
                    fmt::format(R"(the server's address does not follow from its certificate and port; add )"
                                R"("invitations": {{{}}} to the configuration)",
                                setting));
    }
    return address;
}

std::string address_to_invite_to(const Config& config) {
    return as_clients_see(parse_address(config.options.listen), true, config, R"("address": "HOST:PORT")").text();
}

std::optional<std::string> web_address_to_invite_to(const Config& config) {
    if (config.invitations.web || !config.options.web) {
        return config.invitations.web;
    }
    WebAddress web = parse_web_address(*config.options.web);
    web.address = as_clients_see(web.address, web.tls, config, R"("web": "wss://HOST:PORT")");
    return web.text();
}

/// The authority beside the server's certificate, if it signed that.
std::optional<std::string> own_authority(const Config& config) {
    std::error_code ignored;
    if (!config.tls || !std::filesystem::exists(beside_certificate(config, trial_file::authority), ignored)) {
        return std::nullopt;
    }
    const std::string own = read_certificates(beside_certificate(config, trial_file::authority));
    return vouches_for(own, read_certificates(config.tls->certificate)) ? std::optional(own) : std::nullopt;
}

std::optional<std::string> authority_to_invite_with(const Config& config) {
    if (const auto& named = config.invitations.authority) {
        return named->empty() ? std::nullopt : std::optional(read_certificates(*named));
    }
    std::optional<std::string> own = own_authority(config);
    if (!own) {
        return std::nullopt;
    }
    // A running server shows the certificate of the authority before, until it is reloaded.
    const std::string before = beside_certificate(config, trial_file::authority) + ".old";
    if (std::error_code ignored; std::filesystem::exists(before, ignored)) {
        const std::string pem = read_certificates(before);
        *own += why_out_of_date(pem) ? "" : pem;
    }
    return own;
}

}  // namespace

bool shows_browsers_own_authority(const Config& config) {
    if (!config.options.web) {
        return false;
    }
    const WebAddress door = parse_web_address(*config.options.web);
    // At another port, browsers may meet a proxy with a certificate of its own.
    const auto& invited = config.invitations.web;
    return door.tls && (!invited || parse_web_address(*invited).address.port == door.address.port) &&
           own_authority(config);
}

Invitation invitation_for(const Account& client, const Config& config) {
    Invitation invitation{client.name,
                          config.invitations.address ? *config.invitations.address : address_to_invite_to(config),
                          authority_to_invite_with(config)};
    invitation.web = web_address_to_invite_to(config);
    for (const ServeOptions& offer : config.models) {
        if (client.may_use(offer.name)) {
            invitation.models[offer.name] = offered_fingerprint(offer, config.salt_file);
        }
    }
    if (invitation.models.empty()) {
        throw Error(ErrorCode::invalid_usage,
                    compose("the configuration lists no model that this client may use, so there is nothing to invite "
                            "it to; add one under \"models\", or name one with {}",
                            option::allow));
    }
    return invitation;
}

}  // namespace blindfit::rpc
