#include "rpc/client/client.hpp"

#include <algorithm>
#include <thread>
#include <utility>

#include "rpc/client/call.hpp"
#include "rpc/log_owner/batch_call.hpp"
#include "rpc/log_owner/retry_policy.hpp"

namespace blindfit::rpc {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

void pause(Clock::time_point end, StopFlag stop) {
    while (Clock::now() < end) {
        throw_if_stopped(stop);
        std::this_thread::sleep_for(50ms);
    }
}

}  // namespace

/// Repeats `attempt` as RetryPolicy says.
template <typename Attempt>
auto Client::persist(int retries, bool tells_of_drops, const Attempt& attempt) const {
    RetryPolicy policy(retries);
    for (std::uint64_t replies = siblings_->replies;;) {
        const auto start = Clock::now();
        try {
            return attempt();
        } catch (const CallError& error) {
            if (const std::uint64_t now = siblings_->replies; std::exchange(replies, now) != now) {
                policy.renew_patience();
            }
            const auto seconds = policy.pause_after(error.status(), Clock::now() - start);
            if (!seconds) {
                throw;
            }
            const bool busy = error.status() == Status::busy;
            if (hooks_.notice && (busy ? !siblings_->told_of_waiting.exchange(true) : tells_of_drops)) {
                hooks_.notice(
                    warning(compose("{} ({})", message_of(error), busy ? "waiting" : "trying again with a fresh key")));
            }
            pause(Clock::now() + std::chrono::ceil<Clock::duration>(*seconds), hooks_.stop);
        }
    }
}

Client::Client(const Connection& connection, ClientHooks hooks)
    : endpoint_(read_endpoint(connection, hooks.notice)), retries_(connection.retries), hooks_(std::move(hooks)) {}

Offer Client::offer() const {
    return persist(std::min(retries_, max_offer_retries), false, [&] {
        ClientCall call(endpoint_, hooks_.stop);
        call.start(describe_method);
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
    return persist(retries_, true, [&] {
        BatchCall exchange(model, batch, Threads::helpers);
        ClientCall call(endpoint_, hooks_.stop);
        call.start(run_batch_method);
        while (!exchange.finished()) {
            while (std::optional<std::string> message = exchange.next()) {
                call.write(std::move(*message));
            }
            exchange.take(call.read());
            ++siblings_->replies;
            if (progress) {
                progress(exchange.share_done());
            }
        }
        call.close();
        return exchange.result();
    });
}

}  // namespace blindfit::rpc
