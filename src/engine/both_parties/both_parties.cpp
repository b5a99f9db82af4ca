#include "engine/both_parties/both_parties.hpp"

#include "engine/clear/clear_engine.hpp"
#include "engine/log_owner/engines.hpp"
#include "engine/model_owner/engines.hpp"

namespace blindfit {

BatchResult run_both_parties(EngineKind kind, const std::shared_ptr<const Program>& program, const Batch& batch,
                             const Progress& progress) {
    const LogOwnerEngine& engine = log_owner_engine(kind);
    if (!engine.encrypts()) {
        return run_in_clear(*program, batch, progress);
    }
    const Shape shape = shape_of(*program);
    const std::unique_ptr<Responder> responder = model_owner_engine(kind).start(program, batch.plan);
    // With one message, only the model owner knows how far the work is.
    const Progress its_progress =
        engine.reports_progress && engine.estimate(shape, batch).traffic.rounds == 1 ? progress : Progress();
    const Exchange exchange = [&](const Bytes& request) { return responder->reply(request, its_progress); };
    return engine.start(shape, batch, Threads::helpers)->run(exchange, progress);
}

}  // namespace blindfit
