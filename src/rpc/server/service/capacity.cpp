#include "rpc/server/service/capacity.hpp"

#include <algorithm>

#include "description/offer.hpp"
#include "rpc/common/status.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace blindfit::rpc {
namespace {

/// Clients ask again within two seconds.
constexpr std::chrono::seconds turn_lasts{4};
constexpr std::chrono::seconds longest_hold{3};
constexpr std::chrono::minutes longest_standstill{10};

}  // namespace

Capacity::Claim::Claim(Capacity& capacity, std::string client, std::size_t steps, std::size_t memory_bytes)
    : capacity_(capacity), client_(std::move(client)), memory_bytes_(memory_bytes) {
    const BatchLimits limits{capacity_.limits_.steps, capacity_.limits_.memory_bytes};
    if (const auto reason = limits.why_refused(steps, memory_bytes)) {
        throw CallError(Status::over_limit, *reason);
    }
    capacity_.take(client_, memory_bytes);
}

Capacity::Claim::~Claim() {
#ifdef __GLIBC__
    malloc_trim(0);  // Else each worker's arena would keep as much as its largest batch took.
#endif
    const std::lock_guard lock(capacity_.mutex_);
    capacity_.open_.erase(capacity_.open_.find(client_));
    capacity_.memory_bytes_ -= memory_bytes_;
    capacity_.changed_.notify_all();
}

std::string_view Capacity::binding_limit(const std::string& client, const Turn& turn) const {
    const std::size_t own = open_.count(client);
    std::size_t batches = open_.size() + 1;
    std::size_t memory_bytes = memory_bytes_ + turn.memory_bytes;
    for (const auto& [other, theirs] : turns_) {
        if (other != client && std::pair(open_.count(other), theirs.since) < std::pair(own, turn.since)) {
            ++batches;
            memory_bytes += theirs.memory_bytes;
        }
    }
    // Batches can take minutes, so some room is only for clients that have none, who then need not wait at all.
    const auto within = [&](std::size_t limit) { return limit - (own > 0 && !client.empty() ? limit / 8 : 0); };
    return batches > within(limits_.open_batches)        ? "open_batches"
           : memory_bytes > within(limits_.memory_bytes) ? "memory_mib"
                                                         : "";
}

void Capacity::take(const std::string& client, std::size_t memory_bytes) {
    std::unique_lock lock(mutex_);
    const Clock::time_point now = Clock::now();
    std::erase_if(turns_, [&](const auto& entry) { return !entry.second.is_held && entry.second.lapses < now; });
    const auto [entry, is_first_try] = turns_.try_emplace(client, Turn{now});
    Turn& turn = entry->second;
    if (!turn.is_held) {  // Else another of the client's calls is before this one.
        turn.memory_bytes = memory_bytes;
        const auto is_decided = [&] { return closed_ || binding_limit(client, turn).empty(); };
        const std::size_t held = std::ranges::count_if(turns_, [](const auto& each) { return each.second.is_held; });
        turn.is_held = true;
        const bool may_go = changed_.wait_for(
            lock, is_first_try || held >= most_held_calls ? std::chrono::seconds(0) : longest_hold, is_decided);
        turn.is_held = false;
        turn.lapses = Clock::now() + turn_lasts;
        if (may_go && !closed_) {
            turns_.erase(entry);
            open_.insert(client);
            memory_bytes_ += memory_bytes;
            note_movement();
            changed_.notify_all();
            return;
        }
    }
    if (closed_) {
        throw CallError(Status::unavailable, "the server is stopping");
    }
    if (!open_.empty() && Clock::now() > moved_.load() + longest_standstill) {
        throw CallError(Status::unavailable,
                        "the batches before this one have not moved for ten minutes; tell the model owner");
    }
    throw CallError(Status::busy, binding_limit(client, turn) == "memory_mib"
                                      ? "other batches take the server's memory (its limit memory_mib)"
                                      : "other batches take the server's places (its limit open_batches)");
}

void Capacity::close(std::chrono::seconds patience) {
    std::unique_lock lock(mutex_);
    closed_ = true;
    changed_.notify_all();
    changed_.wait_for(lock, patience, [&] { return open_.empty(); });
}

}  // namespace blindfit::rpc
