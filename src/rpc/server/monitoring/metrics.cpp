#include "rpc/server/monitoring/metrics.hpp"

#include "rpc/common/address.hpp"

namespace blindfit::rpc {

Metrics::Metrics(const std::optional<std::string>& listen) {
    if (!listen) {
        return;
    }
    Address address = parse_address(*listen).pinned();
    try {
        exposer_.emplace(address.text(), 1);
    } catch (const std::exception&) {
        throw Error(ErrorCode::io, "cannot serve metrics on " + address.text() +
                                       "; check that the address is this machine's and that the port is free");
    }
    exposer_->RegisterCollectable(registry_);
    address.port = static_cast<std::uint16_t>(exposer_->GetListeningPorts().at(0));
    address_ = address.text();
}

void Metrics::end_call(const CallRecord& call) {
    open_.Decrement();
    calls_.Add({{"call", std::string(call.call)}, {"outcome", std::string(call.outcome())}}).Increment();
    lanes_.Increment(static_cast<double>(call.lanes_spent));
    received_.Increment(static_cast<double>(call.bytes_received));
    sent_.Increment(static_cast<double>(call.bytes_sent));
    if (call.lanes > 0 && call.status == Status::ok) {
        seconds_.Observe(call.seconds);
    }
}

void Metrics::set_certificate(std::chrono::system_clock::time_point expiry, bool expires_soon) {
    gauge("blindfit_certificate_expiry_timestamp_seconds", "When the server's certificate expires")
        .Set(static_cast<double>(std::chrono::system_clock::to_time_t(expiry)));
    gauge("blindfit_certificate_expires_soon", "1 from 30 days before that").Set(expires_soon ? 1 : 0);
}

}  // namespace blindfit::rpc
