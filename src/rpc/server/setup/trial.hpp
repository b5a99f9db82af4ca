#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace blindfit::rpc {

/// The files of a trial that people are told about.
namespace trial_file {
inline constexpr std::string_view config = "server.json";
inline constexpr std::string_view authority = "ca.pem";
inline constexpr std::string_view authority_key = "ca.key";
inline constexpr std::string_view invitation = "trial.invitation";
inline constexpr std::string_view token = "trial.token";
}  // namespace trial_file

/// Fills a folder with all that a server and its first client need: configuration, certificates, salt, ledger and
/// token. The certificate is for loopback and `hosts`; with any of those, the server listens on every IPv4 address.
/// With `for_browsers`, it lets those in too, and the first client gets an invitation.
/// Models are named after their files. No file is overwritten, and a failure leaves none behind.
/// Throws Error (invalid_usage, io).
void make_trial(const std::string& folder, const std::vector<std::string>& hosts,
                const std::vector<std::string>& model_files, bool for_browsers = false);

}  // namespace blindfit::rpc
