#include "rpc/client/client.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <thread>
#include <utility>

#include "engine/log_owner/engines.hpp"
#include "rpc/common/status.hpp"

namespace blindfit::rpc {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

/// Whoever mistypes an address should hear of it within a second.
constexpr int max_offer_retries = 2;
constexpr std::size_t max_header_bytes = 64;
constexpr std::size_t max_reply_bytes = 4ULL << 30U;

void pause(Clock::time_point end, StopFlag stop) {
    while (Clock::now() < end) {
        throw_if_stopped(stop);
        std::this_thread::sleep_for(50ms);
    }
}

}  // namespace

/// Repeats `attempt` after a dropped connection, and while the server is busy. That depends on how the call ended, and
/// on nothing that was decrypted.
template <typename Attempt>
auto Client::persist(int retries, bool tells_of_drops, const Attempt& attempt) const {
    int drops = 0;
    int waits = 0;
    std::uint64_t replies = siblings_->replies;
    for (Clock::duration waited{};;) {
        const auto start = Clock::now();
        try {
            return attempt();
        } catch (const CallError& error) {
            const bool busy = error.status() == Status::busy;
            if (const std::uint64_t now = siblings_->replies; std::exchange(replies, now) != now) {
                waited = {};  // It waits for the check's own batches, which are getting on.
            }
            if (busy ? waited >= server_patience : error.status() != Status::unavailable || drops >= retries) {
                throw;
            }
            if (hooks_.notice && (busy ? !siblings_->told_of_waiting.exchange(true) : tells_of_drops)) {
                hooks_.notice(
                    warning(fmt::format("{} ({})", error.what(), busy ? "waiting" : "trying again with a fresh key")));
            }
            // A server that has kept the call waiting is asked again at once, so that no free place is left unused.
            pause(
                busy ? start + 250ms * (1 << std::min(waits++, 3)) : Clock::now() + 250ms * (1 << std::min(drops++, 7)),
                hooks_.stop);
            waited += busy ? Clock::now() - start : Clock::duration();
        }
    }
}

Client::Client(const Connection& connection, ClientHooks hooks)
    : endpoint_(read_endpoint(connection, hooks.notice)), retries_(connection.retries), hooks_(std::move(hooks)) {}

Offer Client::offer() const {
    return persist(std::min(retries_, max_offer_retries), false, [&] {
        ClientCall call(endpoint_, describe_method, hooks_.stop);
        const auto asked = Clock::now();
        call.write(encode_describe_request());
        call.end_writes();
        const std::string answer = call.read();
        const std::chrono::duration<double> round_trip = Clock::now() - asked;
        Offer offer = decode_offer(answer);
        offer.round_trip = round_trip.count();
        call.close();
        return offer;
    });
}

BatchResult Client::run(const OfferedModel& model, const Batch& batch, const Progress& progress) const {
    return persist(retries_, true, [&] { return run_once(model, batch, progress); });
}

BatchResult Client::run_once(const OfferedModel& model, const Batch& batch, const Progress& progress) const {
    const LogOwnerEngine& engine = log_owner_engine(parse_name<EngineKind>(model.engine));
    const Shape& shape = model.description.shape;
    const std::size_t reply_limit =
        std::min<std::size_t>(engine.estimate(shape, batch).traffic.bytes_received + max_header_bytes, max_reply_bytes);
    ClientCall call(endpoint_, run_batch_method, hooks_.stop);
    call.write(encode_opening({model.description.name, digest_of(model), model.engine, batch.plan,
                               model.description.method, shape.protocol}));
    decode_accepted(call.read());
    const Progress working = [&](double share) {
        ++siblings_->replies;
        if (progress) {
            progress(share);
        }
    };
    const Exchange exchange = [&](const Bytes& request) {
        write_framed(call, request);
        return read_framed(call, reply_limit, engine.reports_progress ? working : Progress());
    };
    BatchResult result = engine.start(shape, batch, Threads::helpers)->run(exchange, working);
    call.close();
    return result;
}

}  // namespace blindfit::rpc
