#include "input/read_ahead.hpp"

namespace blindfit {

template <typename Change>
void ReadAhead::publish(const Change& change) {
    const std::lock_guard lock(mutex_);
    change();
    changed_.notify_all();
}

ReadAhead::ReadAhead(Source& source, std::atomic<bool>& abandoned)
    : source_(source), abandoned_(abandoned), reader_([this] { run(); }) {}

ReadAhead::~ReadAhead() {
    publish([&] { abandoned_ = true; });
    reader_.join();
}

std::string_view ReadAhead::next() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return taken_ < filled_ || ended_; });
    if (taken_ < filled_) {
        changed_.notify_all();
        return ring_[taken_++ % ring_.size()];
    }
    if (failure_) {
        std::rethrow_exception(failure_);
    }
    return {};
}

/// The piece last taken is still in use, so one place of the ring is never free.
bool ReadAhead::wait_for_room() {
    std::unique_lock lock(mutex_);
    changed_.wait(lock, [&] { return filled_ - taken_ + 1 < ring_.size() || abandoned_; });
    return !abandoned_;
}

void ReadAhead::run() {
    try {
        for (auto piece = source_.next(); !piece.empty() && wait_for_room(); piece = source_.next()) {
            ring_[filled_ % ring_.size()] = piece;
            publish([&] { ++filled_; });
        }
    } catch (...) {
        failure_ = std::current_exception();
    }
    publish([&] { ended_ = true; });
}

}  // namespace blindfit
