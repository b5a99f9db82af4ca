#pragma once

#include <cstdint>
#include <string>

#include "check/check.hpp"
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

}  // namespace blindfit::offline
