#include "rpc/server/transports/shown_identity.hpp"

#include <condition_variable>
#include <mutex>

namespace blindfit::rpc {

ShownIdentity::ShownIdentity(Identity identity, const Journal& journal, Metrics& metrics)
    : journal_(journal), metrics_(metrics) {
    replace(std::move(identity));
    watcher_ = std::jthread([this](const std::stop_token& stop) { watch(stop); });
}

void ShownIdentity::replace(Identity identity) {
    identity_ = std::make_shared<const Identity>(std::move(identity));
    journal_.info("certificate", {{"expires", date_of(expiry_of(current()->certificate))}});
    report();
}

void ShownIdentity::report() const {
    // A day is added, since the next look is a day later.
    constexpr std::chrono::days notice{30 + 1};
    const auto expiry = expiry_of(current()->certificate);
    const auto now = std::chrono::system_clock::now();
    metrics_.set_certificate(expiry, expiry - now < notice);
    if (expiry - now < notice) {
        const std::string state = expiry <= now ? "has expired, so no client can connect" : "expires soon";
        journal_.warn("certificate",
                      {{"expires", date_of(expiry)},
                       {"reason", "the certificate " + state + "; run 'blindfit renew', and reload the server"}});
    }
}

void ShownIdentity::watch(const std::stop_token& stop) const {
    std::mutex idle;
    std::condition_variable_any alarm;
    std::unique_lock lock(idle);
    while (!alarm.wait_for(lock, stop, std::chrono::days(1), [&] { return stop.stop_requested(); })) {
        report();
    }
}

}  // namespace blindfit::rpc
