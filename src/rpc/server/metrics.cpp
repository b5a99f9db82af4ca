#include "rpc/server/metrics.hpp"

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include "rpc/common/address.hpp"

namespace blindfit::rpc {

struct Metrics::Collectors {
    using Counters = prometheus::Family<prometheus::Counter>;

    Counters& counters(const std::string& name, const std::string& help) const {
        return prometheus::BuildCounter().Name(name).Help(help).Register(*registry);
    }

    /// The same name gives the same gauge.
    prometheus::Gauge& gauge(const std::string& name, const std::string& help) const {
        return prometheus::BuildGauge().Name(name).Help(help).Register(*registry).Add({});
    }

    std::shared_ptr<prometheus::Registry> registry = std::make_shared<prometheus::Registry>();
    Counters& calls = counters("blindfit_calls_total", "Calls that have ended, by kind and outcome");
    prometheus::Counter& lanes = counters("blindfit_lanes_spent_total", "Lanes whose results were sent").Add({});
    prometheus::Counter& received = counters("blindfit_received_bytes_total", "Bytes of engine requests").Add({});
    prometheus::Counter& sent = counters("blindfit_sent_bytes_total", "Bytes of engine replies").Add({});
    prometheus::Gauge& open = gauge("blindfit_open_calls", "Calls in progress");
    prometheus::Histogram& seconds =
        prometheus::BuildHistogram()
            .Name("blindfit_batch_seconds")
            .Help("Duration of completed batches")
            .Register(*registry)
            .Add({}, prometheus::Histogram::BucketBoundaries{0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000});
    std::unique_ptr<prometheus::Exposer> exposer;
    std::string address;
};

Metrics::Metrics(const std::optional<std::string>& listen) : collectors_(std::make_unique<Collectors>()) {
    if (!listen) {
        return;
    }
    Address address = parse_address(*listen).pinned();
    try {
        collectors_->exposer = std::make_unique<prometheus::Exposer>(address.text(), 1);
    } catch (const std::exception&) {
        throw Error(ErrorCode::io, "cannot serve metrics on " + address.text() +
                                       "; check that the address is this machine's and that the port is free");
    }
    collectors_->exposer->RegisterCollectable(collectors_->registry);
    address.port = static_cast<std::uint16_t>(collectors_->exposer->GetListeningPorts().at(0));
    collectors_->address = address.text();
}

Metrics::~Metrics() = default;

std::string Metrics::address() const {
    return collectors_->address;
}

void Metrics::begin_call() {
    collectors_->open.Increment();
}

void Metrics::end_call(const CallRecord& call) {
    collectors_->open.Decrement();
    collectors_->calls.Add({{"call", std::string(call.call)}, {"outcome", std::string(call.outcome())}}).Increment();
    collectors_->lanes.Increment(static_cast<double>(call.lanes_spent));
    collectors_->received.Increment(static_cast<double>(call.bytes_received));
    collectors_->sent.Increment(static_cast<double>(call.bytes_sent));
    if (call.lanes > 0 && call.status == Status::ok) {
        collectors_->seconds.Observe(call.seconds);
    }
}

void Metrics::set_certificate(std::chrono::system_clock::time_point expiry, bool expires_soon) {
    collectors_->gauge("blindfit_certificate_expiry_timestamp_seconds", "When the server's certificate expires")
        .Set(static_cast<double>(std::chrono::system_clock::to_time_t(expiry)));
    collectors_->gauge("blindfit_certificate_expires_soon", "1 from 30 days before that").Set(expires_soon ? 1 : 0);
}

}  // namespace blindfit::rpc
