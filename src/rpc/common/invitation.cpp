#include "rpc/common/invitation.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blindfit/error.hpp"
#include "core/text.hpp"
#include "json/reader.hpp"
#include "json/writer.hpp"
#include "rpc/common/address.hpp"

namespace blindfit::rpc {
namespace {

constexpr int invitation_version = 1;

Invitation read_invitation_members(const JsonField& top) {
    Invitation invitation{top["client"].text(), top["server"].text(), top["authority"].label(), top["token"].label(),
                          top["models"].pairs()};
    static_cast<void>(parse_address(invitation.server));
    if (top.has("web") && !top["web"].is_null()) {
        invitation.web = parse_web_address(top["web"].text()).text();
    }
    if (invitation.authority && invitation.authority->find("-----BEGIN CERTIFICATE-----") == std::string::npos) {
        top["authority"].fail("holds no certificate");
    }
    if (invitation.token && (invitation.token->empty() || !is_token(*invitation.token))) {
        top["token"].fail("is not one word of ASCII");
    }
    for (const auto& [model, fingerprint] : invitation.models) {
        require_name(model, "model");
    }
    return invitation;
}

}  // namespace

bool is_token(std::string_view text) {
    return text.size() <= 1024 && std::ranges::all_of(text, [](char c) { return c > ' ' && c <= '~'; });
}

std::string invitation_text(const Invitation& invitation) {
    return JsonObject::document(invitation_kind, invitation_version)
        .add("client", invitation.client)
        .add("server", invitation.server)
        .add("web", invitation.web)
        .add("models", invitation.models)
        .add("authority", invitation.authority)
        .add("token", invitation.token)
        .finish()
        .text;
}

Invitation parse_invitation(std::string_view text, const std::string& name) {
    try {
        const JsonDocument document(text);
        document.require_kind(invitation_kind, invitation_version);
        return read_invitation_members(document.root());
    } catch (const Error& error) {
        throw Error(
            ErrorCode::invalid_file,
            fmt::format("{}: not a usable invitation: {}; give the file just as the model owner sent it, or ask "
                        "for a new one",
                        printable(name), error.what()));
    }
}

}  // namespace blindfit::rpc
