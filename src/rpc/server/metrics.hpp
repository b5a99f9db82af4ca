#pragma once

#include <chrono>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>

#include "rpc/server/service/call_record.hpp"

namespace blindfit::rpc {

/// Totals for Prometheus. They name no client and no model. Safe to use from several threads.
class Metrics {
public:
    /// Serves /metrics at HOST:PORT, if given. Throws Error (invalid_usage, io).
    explicit Metrics(const std::optional<std::string>& listen);
    ~Metrics();

    /// Where they are served, with the port that was picked; empty if they are not.
    [[nodiscard]] std::string address() const;

    /// Each call is begun once and ended once.
    void begin_call();
    void end_call(const CallRecord& call);

    void set_certificate(std::chrono::system_clock::time_point expiry, bool expires_soon);

private:
    struct Collectors;
    std::unique_ptr<Collectors> collectors_;
};

}  // namespace blindfit::rpc
