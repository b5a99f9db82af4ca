#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace blindfit::rpc {

inline constexpr std::string_view invitation_kind = "blindfit-invitation";
inline constexpr std::size_t max_invitation_bytes = 4U << 20U;

/// All that a log owner needs to reach a server, in one file.
struct Invitation {
    std::string client;
    std::string server;                         ///< HOST:PORT
    std::optional<std::string> authority;       ///< PEM. Absent if the system's authorities vouch for the server.
    std::optional<std::string> token;           ///< Absent for a client that is known by its certificate.
    std::map<std::string, std::string> models;  ///< The fingerprint of each, by its name.
    std::optional<std::string> web;             ///< The address for browsers, if the server has one.

    bool operator==(const Invitation&) const = default;
};

[[nodiscard]] std::string invitation_text(const Invitation& invitation);

/// Members that it does not know are skipped. Throws Error (invalid_file), whose text starts with `name` and never
/// holds the token.
[[nodiscard]] Invitation parse_invitation(std::string_view text, const std::string& name);

/// One word of ASCII, which is all that fits the metadata of a call.
[[nodiscard]] bool is_token(std::string_view text);

}  // namespace blindfit::rpc
