#pragma once

#include <atomic>
#include <memory>
#include <thread>

#include "rpc/common/certificates.hpp"
#include "rpc/server/monitoring/journal.hpp"
#include "rpc/server/monitoring/metrics.hpp"

namespace blindfit::rpc {

/// The certificate and key that a running server shows. From 30 days before they expire, it warns once a day.
/// Safe to use from several threads.
class ShownIdentity {
public:
    ShownIdentity(Identity identity, const Journal& journal, Metrics& metrics);

    [[nodiscard]] std::shared_ptr<const Identity> current() const { return identity_; }
    void replace(Identity identity);

private:
    void report() const;
    void watch(const std::stop_token& stop) const;

    const Journal& journal_;
    Metrics& metrics_;
    std::atomic<std::shared_ptr<const Identity>> identity_;
    std::jthread watcher_;
};

}  // namespace blindfit::rpc
