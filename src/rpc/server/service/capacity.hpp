#pragma once

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <map>
#include <mutex>
#include <set>
#include <string>

#include "rpc/server/options.hpp"

namespace blindfit::rpc {

/// Keeps the open batches of one replica within its limits, and shares them fairly. A client that is turned away keeps
/// its turn for as long as it asks again. Room goes first to the waiting client with the fewest open batches, and then
/// to the one that has waited longest. Safe to use from several threads.
class Capacity {
public:
    /// How many calls may be kept waiting in here at once.
    static constexpr std::size_t most_held_calls = 4;

    explicit Capacity(const Limits& limits) : limits_(limits) {}

    /// The room for one batch, for as long as this lives.
    class Claim {
    public:
        /// The first refusal comes at once. A client that asks again may be held for some seconds, so that it starts as
        /// soon as there is room. `client` is empty on a server that does not tell its clients apart.
        /// Throws CallError: over_limit if the batch can never run here, busy if it must wait; unavailable once
        /// closed, or if the open batches have not moved for ten minutes.
        Claim(Capacity& capacity, std::string client, std::size_t steps, std::size_t memory_bytes);
        Claim(const Claim&) = delete;
        Claim& operator=(const Claim&) = delete;
        ~Claim();

    private:
        Capacity& capacity_;
        std::string client_;
        std::size_t memory_bytes_;
    };

    void note_movement() { moved_ = Clock::now(); }

    /// Refuses all further claims, and waits for the open ones to end, though no longer than `patience`.
    void close(std::chrono::seconds patience);

private:
    using Clock = std::chrono::steady_clock;

    struct Turn {
        Clock::time_point since;
        Clock::time_point lapses;
        std::size_t memory_bytes = 0;
        bool is_held = false;
    };

    void take(const std::string& client, std::size_t memory_bytes);
    /// The key of the limit for which this turn must wait, or empty if there is room.
    [[nodiscard]] std::string_view binding_limit(const std::string& client, const Turn& turn) const;

    Limits limits_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::multiset<std::string> open_;  ///< The client of each open batch.
    std::map<std::string, Turn> turns_;
    std::size_t memory_bytes_ = 0;
    bool closed_ = false;
    std::atomic<Clock::time_point> moved_ = Clock::now();
};

}  // namespace blindfit::rpc
