#pragma once

#include <functional>
#include <optional>

#include "blindfit/options.hpp"
#include "core/bytes.hpp"
#include "core/message.hpp"
#include "engine/batch.hpp"

namespace blindfit {

/// Hears which share of some work is done, from 0 to 1. Called often; it stops the work by throwing.
using Progress = std::function<void(double)>;

/// The log owner's route to the model owner for one batch: one message there, one back.
using Exchange = std::function<Bytes(Bytes request)>;

/// What a batch will take, from its plan and the program's shape alone.
struct Cost {
    Traffic traffic;
    double seconds = 0;                 ///< A rough guess for two cores, with no network delay.
    std::optional<Message> why_unsafe;  ///< Both parties refuse a batch that is too large to hide the net.
};

/// What lies between the parties. The defaults are the line for which batches are planned.
struct LineModel {
    std::uint64_t round_trip_microseconds = 30'000;
    std::uint64_t megabits = 100;  ///< Each second, each way.

    [[nodiscard]] std::uint64_t microseconds_for(std::uint64_t bytes) const { return 8 * bytes / megabits; }
};

/// Runs a batch against one program, here or elsewhere. It may be called from several threads at once.
using BatchRunner = std::function<BatchResult(const Batch&, const Progress&)>;

/// What either party says of an engine that only replays.
[[nodiscard]] Error cannot_run(EngineKind engine, Method method);

/// Whether a party may start threads to share its work.
enum class Threads : std::uint8_t { none, helpers };

/// The log owner's half of one batch, a message at a time. It never waits for anything, so the caller may carry the
/// messages as it likes. Their number, size and order never depend on what it decrypts.
class Requester {
public:
    virtual ~Requester() = default;

    [[nodiscard]] virtual bool finished() const = 0;
    [[nodiscard]] virtual double share_done() const = 0;
    /// Whether the replies that the next request needs are in. Several requests may be on their way.
    [[nodiscard]] virtual bool request_is_due() const { return !finished() && replies_ == requests_; }
    /// The last request waits for all earlier replies, so from then on only its own is missing.
    [[nodiscard]] virtual bool has_sent_all() const = 0;
    /// No valid next reply is longer. One must be awaited.
    [[nodiscard]] virtual std::uint64_t next_reply_bytes() const = 0;

    /// Each request has one reply, in order. A reply of the wrong size or header throws Error (invalid_message).
    [[nodiscard]] Bytes next_request();
    void take_reply(ByteView reply);

    /// Once it is finished.
    [[nodiscard]] BatchResult result() { return {outputs(), {bytes_sent_, bytes_received_, rounds()}}; }

    /// All of the above, over an exchange that waits for each reply. `progress` may be empty.
    [[nodiscard]] BatchResult run(const Exchange& exchange, const Progress& progress = {});

protected:
    [[nodiscard]] std::uint64_t requests() const { return requests_; }
    [[nodiscard]] std::uint64_t replies() const { return replies_; }

private:
    /// The most round trips that had to follow each other.
    [[nodiscard]] virtual std::uint64_t rounds() const { return replies_; }
    [[nodiscard]] virtual Bytes write_request() = 0;
    virtual void read_reply(ByteView reply) = 0;
    [[nodiscard]] virtual std::vector<LaneOutputs> outputs() = 0;

    std::uint64_t requests_ = 0;
    std::uint64_t replies_ = 0;
    std::uint64_t bytes_sent_ = 0;
    std::uint64_t bytes_received_ = 0;
};

/// The model owner's half of one batch: one reply to each request. Calls may come from any thread, one at a time.
class Responder {
public:
    virtual ~Responder() = default;

    /// No valid next request is longer.
    [[nodiscard]] virtual std::size_t next_request_bytes() const = 0;
    /// Throws Error (invalid_message, limit_exceeded) on a request with the wrong size, header or contents, or after
    /// the last reply. An engine whose replies take long calls `progress`, if there is one, on one thread at a time.
    [[nodiscard]] Bytes reply(ByteView request, const Progress& progress = {}) { return answer(request, progress); }
    [[nodiscard]] virtual bool finished() const = 0;
    /// Whether the latest reply holds any result. The quota is spent before the first that does is sent.
    [[nodiscard]] virtual bool discloses() const { return finished(); }

private:
    [[nodiscard]] virtual Bytes answer(ByteView request, const Progress& progress) = 0;
};

}  // namespace blindfit
