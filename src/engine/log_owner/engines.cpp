#include "engine/log_owner/engines.hpp"

#include <array>

#include "engine/bfv/common/estimate.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/tfhe/common/availability.hpp"
#include "engine/tfhe/log_owner/log_owner.hpp"

namespace blindfit {
namespace {

// The keys are base classes, so that they are made before the log owner that refers to them.
struct BfvKey {
    bfv::SecretKey key;
};

struct BfvRequester final : BfvKey, bfv::LogOwner {
    BfvRequester(const Shape& shape, const Batch& batch, Threads threads)
        : LogOwner(shape, batch, BfvKey::key, threads) {}
};

struct TfheKeys {
    tfhe::Keys keys = tfhe::generate_keys();
    std::unique_ptr<tfhe::SecretKey> secret = tfhe::load_secret_key(keys.secret);
};

/// TFHE-rs makes its keys on a pool of threads of its own, whatever is asked.
struct TfheRequester final : TfheKeys, tfhe::LogOwner {
    TfheRequester(const Shape& shape, const Batch& batch, Threads /*threads*/)
        : LogOwner(shape, batch, *secret, keys.evaluation, tfhe::protocol_for(shape)) {}
};

template <typename Kind>
std::unique_ptr<Requester> start(const Shape& shape, const Batch& batch, Threads threads) {
    return std::make_unique<Kind>(shape, batch, threads);
}

/// Its requests and replies take turns, so their times add up.
double tfhe_seconds_on_line(const Shape& shape, const Batch& batch, const LineModel& line) {
    const auto [traffic, work, why_unsafe] = tfhe::estimate(shape, tfhe::lane_lengths(batch));
    return work + 1e-6 * static_cast<double>(line.microseconds_for(traffic.bytes_sent + traffic.bytes_received) +
                                             traffic.rounds * line.round_trip_microseconds);
}

}  // namespace

const LogOwnerEngine& log_owner_engine(EngineKind kind) {
    static const std::array<LogOwnerEngine, 3> engines{{
        {.estimate = [](const Shape&, const Batch&) { return Cost{.seconds = 1e-6}; }},
        {.estimate = [](const Shape& shape, const Batch& batch) { return bfv::estimate(shape, batch.plan); },
         .start = start<BfvRequester>,
         .seconds_on_line = [](const Shape& shape, const Batch& batch,
                               const LineModel& line) { return bfv::seconds_on_line(shape, batch.plan, line); },
         .plan_for_a_line = bfv::plan_for_a_line},
        {.estimate = [](const Shape& shape,
                        const Batch& batch) { return tfhe::estimate(shape, tfhe::lane_lengths(batch)); },
         .start = start<TfheRequester>,
         .seconds_on_line = tfhe_seconds_on_line,
         .pads_on_request = true,
         .reports_progress = true,
         .unsanitised = true,
         .only_replays = true,
         .require_built = tfhe::require_available},
    }};
    return engines.at(static_cast<std::size_t>(kind));
}

}  // namespace blindfit
