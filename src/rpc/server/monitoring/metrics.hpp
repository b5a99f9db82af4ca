#pragma once

#include <prometheus/counter.h>
#include <prometheus/exposer.h>
#include <prometheus/gauge.h>
#include <prometheus/histogram.h>
#include <prometheus/registry.h>

#include <chrono>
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

    /// Where they are served, with the port that was picked; empty if they are not.
    [[nodiscard]] std::string address() const { return address_; }

    /// Each call is begun once and ended once.
    void begin_call() { open_.Increment(); }
    void end_call(const CallRecord& call);

    void set_certificate(std::chrono::system_clock::time_point expiry, bool expires_soon);

private:
    using Counters = prometheus::Family<prometheus::Counter>;

    [[nodiscard]] Counters& counters(const std::string& name, const std::string& help) const {
        return prometheus::BuildCounter().Name(name).Help(help).Register(*registry_);
    }

    /// The same name gives the same gauge.
    [[nodiscard]] prometheus::Gauge& gauge(const std::string& name, const std::string& help) const {
        return prometheus::BuildGauge().Name(name).Help(help).Register(*registry_).Add({});
    }

    std::shared_ptr<prometheus::Registry> registry_ = std::make_shared<prometheus::Registry>();
    Counters& calls_ = counters("blindfit_calls_total", "Calls that have ended, by kind and outcome");
    prometheus::Counter& lanes_ = counters("blindfit_lanes_spent_total", "Lanes whose results were sent").Add({});
    prometheus::Counter& received_ = counters("blindfit_received_bytes_total", "Bytes of engine requests").Add({});
    prometheus::Counter& sent_ = counters("blindfit_sent_bytes_total", "Bytes of engine replies").Add({});
    prometheus::Gauge& open_ = gauge("blindfit_open_calls", "Calls in progress");
    prometheus::Histogram& seconds_ =
        prometheus::BuildHistogram()
            .Name("blindfit_batch_seconds")
            .Help("Duration of completed batches")
            .Register(*registry_)
            .Add({}, prometheus::Histogram::BucketBoundaries{0.1, 0.3, 1, 3, 10, 30, 100, 300, 1000});
    std::optional<prometheus::Exposer> exposer_;
    std::string address_;
};

}  // namespace blindfit::rpc
