#pragma once

// A server's folder: making it, inviting clients to it, and renewing its certificate.

#include <string>
#include <string_view>
#include <vector>

#include "rpc/common/invitation.hpp"
#include "rpc/server/ledger/ledger.hpp"
#include "rpc/server/setup/config.hpp"

namespace blindfit::rpc {

/// The files of a trial that people are told about.
namespace trial_file {
inline constexpr std::string_view config = "server.json";
inline constexpr std::string_view authority = "ca.pem";
inline constexpr std::string_view authority_key = "ca.key";
inline constexpr std::string_view invitation = "trial.invitation";
inline constexpr std::string_view token = "trial.token";
}  // namespace trial_file

/// Fills a folder with all that a server needs: configuration, certificates, salt and ledger. The certificate is for
/// loopback and `hosts`. With any of those, the server listens on every IPv4 address; with none, it gets a client for
/// tests, and its token. With `for_browsers`, it lets those in too, and that client gets an invitation.
/// Models are named after their files, and keep their methods, disclosure and published activities.
/// No file is overwritten, and a failure leaves none behind.
/// Throws Error (invalid_usage, io).
void make_trial(const std::string& folder, const std::vector<std::string>& hosts,
                const std::vector<ServeOptions>& models, bool for_browsers = false);

/// The invitation of a client to the server of this configuration, less the token. It has the fingerprints of the nets
/// as they are on disk. Throws Error (invalid_usage), and as the readers do.
[[nodiscard]] Invitation invitation_for(const Account& client, const Config& config);

/// Whether that invitation leads browsers straight to a certificate from the server's own authority, which none trusts.
[[nodiscard]] bool shows_browsers_own_authority(const Config& config);

/// The file of this name beside a server's certificate, where its own authority lies.
[[nodiscard]] std::string beside_certificate(const Config& config, std::string_view name);

/// Replaces a server's certificate by a new one for the same hosts, from the same authority, and gives it. The key
/// stays, unless its file is gone. With `new_hosts` it makes a new authority for those, and keeps the files that it
/// replaces under the ending ".old". Throws Error (invalid_usage, invalid_file, io).
std::string renew_certificate(const Config& config, const std::vector<std::string>& new_hosts);

}  // namespace blindfit::rpc
