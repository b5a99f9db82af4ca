#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <memory>
#include <mutex>
#include <utility>
#include <vector>

#include "engine/bfv/common/crew.hpp"
#include "engine/bfv/common/pool.hpp"

namespace blindfit::bfv {

/// Things that depend on no message, made ahead by a crew. Each is handed out once.
template <typename Thing>
class Stock {
public:
    /// `make` fills a thing, on any thread. `needed` is how many the batch will take.
    Stock(std::function<void(Thing&)> make, std::uint64_t needed, Threads threads = Threads::helpers)
        : make_(std::move(make)), to_make_(needed), crew_([this] { return make_ahead(); }, threads) {
        crew_.remind();
    }

    /// Makes one on the spot if none is ready.
    [[nodiscard]] std::shared_ptr<Thing> take() {
        std::unique_lock lock(mutex_);
        if (ready_.empty()) {
            to_make_ -= to_make_ > 0 ? 1 : 0;
            lock.unlock();
            return make_one();
        }
        std::shared_ptr<Thing> thing = std::move(ready_.back());
        ready_.pop_back();
        const bool running_low = ready_.size() == capacity / 2;
        lock.unlock();
        if (running_low) {
            crew_.remind();
        }
        return thing;
    }

    /// Makes one more, unless enough are ready. The crew does this by itself, if it has threads.
    bool make_ahead() {
        std::unique_lock lock(mutex_);
        if (to_make_ == 0 || ready_.size() >= capacity) {
            return false;
        }
        --to_make_;
        lock.unlock();
        std::shared_ptr<Thing> thing = make_one();
        lock.lock();
        ready_.push_back(std::move(thing));
        return true;
    }

    /// How many more the batch will take, and for how many of those there is room now.
    [[nodiscard]] std::pair<std::uint64_t, std::uint64_t> demand() {
        const std::lock_guard lock(mutex_);
        return {to_make_, std::min<std::uint64_t>(to_make_, capacity - std::min(capacity, ready_.size()))};
    }

    /// Takes one that was made elsewhere.
    void add(const std::function<void(Thing&)>& fill) {
        std::shared_ptr<Thing> thing = pool_.take();
        fill(*thing);
        const std::lock_guard lock(mutex_);
        to_make_ -= to_make_ > 0 ? 1 : 0;
        ready_.push_back(std::move(thing));
    }

    [[nodiscard]] Crew& crew() { return crew_; }

private:
    static constexpr std::size_t capacity = 32;

    [[nodiscard]] std::shared_ptr<Thing> make_one() const {
        std::shared_ptr<Thing> thing = pool_.take();
        make_(*thing);
        return thing;
    }

    std::function<void(Thing&)> make_;
    Pool<Thing> pool_;
    std::mutex mutex_;
    std::uint64_t to_make_;
    std::vector<std::shared_ptr<Thing>> ready_;
    Crew crew_;  ///< Last, so that its threads end before the rest goes.
};

}  // namespace blindfit::bfv
