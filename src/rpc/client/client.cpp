#include "rpc/client/client.hpp"

#include <algorithm>
#include <thread>
#include <utility>

#include "rpc/client/call.hpp"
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

bool Client::is_new_wait(const std::string& reason) const {
    const std::lock_guard lock(wait_->mutex);
    return std::exchange(wait_->reason, reason) != reason;
}

/// Repeats `attempt` as RetryPolicy says.
template <typename Attempt>
auto Client::persist(int retries, BatchCall* batch, const Attempt& attempt) const {
    for (RetryPolicy policy(retries);;) {
        const auto start = Clock::now();
        try {
            return attempt();
        } catch (const CallError& error) {
            const auto seconds =
                policy.pause_after(error.status(), Clock::now() - start, batch != nullptr && batch->fetches());
            if (!seconds) {
                throw;
            }
            if (batch != nullptr) {
                batch->fail(error.status());
            }
            const bool busy = error.status() == Status::busy;
            const bool fetches = batch != nullptr && batch->fetches();
            if (hooks_.notice && (busy ? is_new_wait(error.what())
                                       : batch != nullptr && !(fetches && error.status() == Status::no_reply))) {
                hooks_.notice(
                    warning(compose("{} ({})", message_of(error),
                                    busy      ? "waiting"
                                    : fetches ? "the batch may be paid for, so asking for its last reply again"
                                              : "trying again with a fresh key")));
            }
            pause(Clock::now() + std::chrono::ceil<Clock::duration>(*seconds), hooks_.stop);
        }
    }
}

Client::Client(const Connection& connection, ClientHooks hooks)
    : endpoint_(read_endpoint(connection, hooks.notice)), retries_(connection.retries), hooks_(std::move(hooks)) {}

Offer Client::offer() const {
    return persist(std::min(retries_, max_offer_retries), nullptr, [&] {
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
    BatchCall exchange(model, batch, Threads::helpers);
    return persist(retries_, &exchange, [&] {
        ClientCall call(endpoint_, hooks_.stop);
        call.start(run_batch_method);
        while (!exchange.finished()) {
            if (std::optional<std::string> message = call.is_writing() ? std::nullopt : exchange.next()) {
                call.begin_write(std::move(*message));
            }
            if (const std::optional<std::string> message = call.listen()) {
                exchange.take(*message);
            }
            if (progress && !exchange.finished()) {  // It may throw, and the result is paid for by then.
                progress(exchange.share_done());
            }
        }
        call.close();
        return exchange.result();
    });
}

}  // namespace blindfit::rpc
