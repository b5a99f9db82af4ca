#include "rpc/client/endpoint.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "core/files.hpp"
#include "core/option.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"

namespace blindfit::rpc {
namespace {

/// Mail programs and browsers save files for all to read, so that is no reason to refuse one.
Invitation read_invitation(const std::string& path, const NoteListener& warn) {
    Invitation invitation = parse_invitation(read_file(path, max_invitation_bytes), path);
    if (invitation.authority) {
        require_certificate(*invitation.authority, path);
    }
    if (warn && invitation.token && is_open_to_all(path)) {
        warn(warning(fmt::format(
            "{0}: holds your token, but every user of this machine may open it; run: chmod 600 {0}", printable(path))));
    }
    return invitation;
}

std::string token_from(const Connection& options, const std::optional<std::string>& invited) {
    std::string token;
    if (options.token_file) {
        token = read_secret(*options.token_file);
    } else if (!options.certificate_file) {
        const char* const variable = std::getenv("BLINDFIT_TOKEN");
        token = invited.value_or(variable != nullptr ? variable : "");
    }
    if (!is_token(token)) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{}: is not a token, which is one word of ASCII; use what the model owner gave you, and "
                            "give an invitation as {}",
                            printable(options.token_file.value_or("BLINDFIT_TOKEN")), option::invitation));
    }
    return token;
}

}  // namespace

Endpoint read_endpoint(const Connection& options, const NoteListener& warn) {
    if (options.certificate_file.has_value() != options.key_file.has_value()) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{} and {} go together; give both", option::certificate, option::key));
    }
    Endpoint endpoint;
    if (options.invitation_file) {
        endpoint.invitation = read_invitation(*options.invitation_file, warn);
    }
    const Invitation invited = endpoint.invitation.value_or(Invitation());
    endpoint.server = options.server.empty() ? invited.server : options.server;
    endpoint.address = parse_address(endpoint.server);
    endpoint.proxy = proxy_for(endpoint.address);
    endpoint.token = token_from(options, invited.token);
    endpoint.authorities = options.ca_file ? read_certificates(*options.ca_file) : invited.authority.value_or("");
    if (options.certificate_file) {
        endpoint.identity = read_identity(*options.certificate_file, *options.key_file,
                                          "make a new one and send it to the model owner");
    }
    if (endpoint.invitation && endpoint.token.empty() && !endpoint.identity) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{}: has no token, since the model owner knows you by your certificate; add {} and {}",
                            printable(*options.invitation_file), option::certificate, option::key));
    }
    endpoint.tls = !endpoint.address.is_loopback() || !endpoint.authorities.empty() || endpoint.identity;
    return endpoint;
}

}  // namespace blindfit::rpc
