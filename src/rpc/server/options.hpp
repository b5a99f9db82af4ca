#pragma once

#include <chrono>
#include <cstddef>
#include <optional>
#include <string>

#include "engine/batch.hpp"
#include "rpc/common/certificates.hpp"

namespace blindfit::rpc {

inline constexpr std::uint16_t default_port = 7461;
inline constexpr std::uint16_t default_web_port = 7462;

/// For one replica.
struct Limits {
    std::size_t open_batches = 16;
    std::size_t steps = max_steps;          ///< Of one batch.
    std::size_t memory_bytes = 4ULL << 30;  ///< That the open batches may claim together.
    std::chrono::seconds idle{120};         ///< For each frame, in either direction.
    std::chrono::seconds stop{30};          ///< For open batches to end, once the server is asked to stop.

    bool operator==(const Limits&) const = default;
};

struct ServerOptions {
    /// Port 0 picks a free one. Any address but loopback needs both `tls` and `ledger`.
    std::string listen = "127.0.0.1:" + std::to_string(default_port);
    std::optional<Identity> tls;
    std::optional<std::string> ledger;   ///< A path. Without one, every caller may use every model, with no quota.
    std::optional<std::string> metrics;  ///< HOST:PORT for Prometheus to read /metrics from.
    std::optional<std::string> web;      ///< Where browsers connect: ws:// on loopback, or wss://. It needs `ledger`.
    Limits limits;
    bool quiet = false;  ///< Log only warnings and errors.
};

}  // namespace blindfit::rpc
