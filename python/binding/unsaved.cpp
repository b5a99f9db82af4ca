#include "unsaved.hpp"

#include <unistd.h>

#include <cstdlib>
#include <deque>
#include <memory>

namespace blindfit::python {
namespace {

struct Unsaved {
    std::function<void()> release;  ///< Only its first call does anything.
    pid_t owner = ::getpid();

    void let_go() const {
        if (owner == ::getpid()) {  // Not in a forked child.
            release();
        }
    }
};

using Waiting = std::deque<std::shared_ptr<Unsaved>>;

void at_exit(int status, void* waiting) {
    for (const auto& each : status == 0 ? *static_cast<Waiting*>(waiting) : Waiting()) {
        each->let_go();
    }
}

}  // namespace

// The interpreter's lock guards all of this.
std::function<void()> keep_until_saved(std::function<void()> release) {
    constexpr std::size_t most_waiting = 32;
    static Waiting waiting;
    // It comes after `waiting`, so it runs before that ends.
    [[maybe_unused]] static const int is_registered = ::on_exit(at_exit, &waiting);
    if (waiting.size() == most_waiting) {
        waiting.front()->let_go();
        waiting.pop_front();
    }
    return [own = waiting.emplace_back(std::make_shared<Unsaved>(Unsaved{std::move(release)}))] { own->let_go(); };
}

}  // namespace blindfit::python
