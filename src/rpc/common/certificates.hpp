#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/message.hpp"

// Certificates are passed as PEM text. A chain has its owner's first, and then any that vouch for it.
namespace blindfit::rpc {

/// What one party shows in TLS.
struct Identity {
    std::string certificate;  ///< A chain.
    std::string key;
};

/// Throws Error (invalid_file) unless the text, which is from the file at `path`, has a certificate.
void require_certificate(std::string_view pem, const std::string& path);

/// Reads a PEM file with at least one certificate. Throws Error (io, invalid_file).
[[nodiscard]] std::string read_certificates(const std::string& path);

/// Throws Error (io, invalid_file), also if the key is another certificate's or the certificate is not valid today.
/// `remedy` says how to renew it.
[[nodiscard]] Identity read_identity(const std::string& certificate_path, const std::string& key_path,
                                     std::string_view remedy);

/// The SHA-256 of the first certificate, if there is one.
[[nodiscard]] std::optional<std::string> certificate_digest(std::string_view chain);

/// Unless the first certificate is valid today, a phrase such as "expired on 2026-03-01".
[[nodiscard]] std::optional<std::string> why_out_of_date(std::string_view chain);

/// When the first certificate expires.
[[nodiscard]] std::chrono::system_clock::time_point expiry_of(std::string_view chain);

/// "2026-03-01", in UTC.
[[nodiscard]] std::string date_of(std::chrono::system_clock::time_point time);

/// The names and IP addresses that the first certificate is for, in its order.
[[nodiscard]] std::vector<std::string> hosts_of(std::string_view chain);

/// Whether one of these authorities signed the chain, whatever the dates.
[[nodiscard]] bool vouches_for(std::string_view authorities, std::string_view chain);

/// What is wrong with a server's chain, and what to do about it. No authorities stand for the system's.
[[nodiscard]] std::optional<Message> why_untrusted(std::string_view chain, std::string_view authorities,
                                                   const std::string& host);

}  // namespace blindfit::rpc
