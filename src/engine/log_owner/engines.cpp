#include "engine/log_owner/engines.hpp"

#include <array>

#include "engine/bfv/common/workload.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/bfv/log_owner/refereed.hpp"
#include "engine/bfv/log_owner/walker.hpp"
#include "engine/tfhe/common/availability.hpp"
#include "engine/tfhe/log_owner/log_owner.hpp"

namespace blindfit {
namespace {

// The keys are base classes, so that they are made before the log owner that refers to them.
struct BfvKey {
    bfv::SecretKey key;
};

template <typename Side>
struct BfvRequester final : BfvKey, Side {
    BfvRequester(const Shape& shape, const Batch& batch, Threads threads) : Side(shape, batch, key, threads) {}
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

std::unique_ptr<Requester> start_bfv(const Shape& shape, const Batch& batch, Threads threads) {
    if (shape.referee_states > 0) {
        return start<BfvRequester<bfv::RefereedLogOwner>>(shape, batch, threads);
    }
    return shape.walk_states > 0 ? start<BfvRequester<bfv::Walker>>(shape, batch, threads)
                                 : start<BfvRequester<bfv::LogOwner>>(shape, batch, threads);
}

}  // namespace

const LogOwnerEngine& log_owner_engine(EngineKind kind) {
    static const std::array<LogOwnerEngine, 3> engines{{
        {.estimate = [](const Shape&, const Batch&) { return Cost{.seconds = 1e-6}; }},
        {.estimate = [](const Shape& shape, const Batch& batch) { return bfv::estimate(shape, batch.plan); },
         .start = start_bfv},
        {.estimate = [](const Shape& shape,
                        const Batch& batch) { return tfhe::estimate(shape, tfhe::lane_lengths(batch)); },
         .start = start<TfheRequester>,
         .pads_on_request = true,
         .reports_progress = true,
         .unsanitised = true,
         .only_replays = true,
         .require_built = tfhe::require_available},
    }};
    return engines.at(static_cast<std::size_t>(kind));
}

}  // namespace blindfit
