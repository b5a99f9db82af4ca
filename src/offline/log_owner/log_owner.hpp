#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <string>

#include "check/check.hpp"
#include "engine/tfhe/log_owner/secret_key.hpp"
#include "offline/common/envelope.hpp"

namespace blindfit::offline {

/// What the log owner keeps while a request is away, to make a result of its reply. It holds the log's cases, so it is
/// never sent: even encrypted, its size would tell the model owner how many there are.
struct Ticket {
    EventLog log;
    ModelDescription model;
    CheckOptions options;
    std::uint64_t request_bytes = 0;
};

/// The second part of a ticket file.
[[nodiscard]] std::string write_ticket(const Check& check, std::uint64_t request_bytes);

/// Throws Error (invalid_file), naming the file.
[[nodiscard]] Ticket read_ticket(const Envelope& file);

using SecretLoader = std::function<std::unique_ptr<tfhe::SecretKey>(ByteView)>;

/// The content of a key file. Its id is a digest of the evaluation key, which is public.
[[nodiscard]] std::string write_key(const tfhe::Keys& keys);

struct Encrypted {
    std::string request;  ///< The content of the file for the model owner.
    std::string ticket;   ///< The content of the file to keep.
    std::string request_id;
};

/// Throws Error (invalid_usage, invalid_log, invalid_file, limit_exceeded, refused).
[[nodiscard]] Encrypted encrypt(const Check& check, const Envelope& key,
                                const SecretLoader& load = tfhe::load_secret_key);

/// Throws Error (invalid_file), naming both files and both keys, unless the file was made under this key.
void require_same_key(const Envelope& file, const Envelope& key);

/// Where a request's ticket is kept unless the user names a place: beside the key.
[[nodiscard]] std::string ticket_path(const std::string& key_path, std::string_view request_id);

/// The request that a reply answers. Throws Error (invalid_file).
[[nodiscard]] std::string request_id_of(const Envelope& reply);

/// Throws Error (invalid_file, invalid_log).
[[nodiscard]] CheckResult decrypt(const Envelope& reply, const Envelope& ticket, const Envelope& key,
                                  const SecretLoader& load = tfhe::load_secret_key);

}  // namespace blindfit::offline
