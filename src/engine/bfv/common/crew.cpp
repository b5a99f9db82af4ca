#include "engine/bfv/common/crew.hpp"

#include <algorithm>
#include <system_error>
#include <utility>

#include "engine/bfv/common/random.hpp"

namespace blindfit::bfv {

Crew::Crew(Chore chore, Threads threads) : chore_(std::move(chore)) {
    // A round seldom has work for more than eight threads.
    const unsigned helpers = threads == Threads::none ? 0 : std::clamp(std::thread::hardware_concurrency(), 2U, 8U) - 1;
    helpers_.reserve(helpers);
    while (helpers_.size() < helpers) {
        try {
            helpers_.emplace_back([this] {
                serve();
                forget_thread_secrets();
            });
        } catch (const std::system_error&) {
            break;  // The caller can do all the work itself.
        }
    }
}

Crew::~Crew() {
    {
        const std::lock_guard lock(mutex_);
        stopping_ = true;
    }
    work_came_.notify_all();
    for (std::thread& helper : helpers_) {
        helper.join();
    }
}

void Crew::for_each(std::size_t count, const std::function<void(std::size_t)>& job) {
    if (count == 0) {
        return;
    }
    std::unique_lock lock(mutex_);
    job_ = &job;
    next_ = 0;
    count_ = count;
    if (count > 1) {
        work_came_.notify_all();
    }
    while (next_ < count_) {
        run_next_job(lock);
    }
    jobs_ended_.wait(lock, [&] { return running_ == 0; });
    const std::exception_ptr failure = std::exchange(failure_, nullptr);
    lock.unlock();
    forget_thread_secrets();
    if (failure) {
        std::rethrow_exception(failure);
    }
}

void Crew::remind() {
    {
        const std::lock_guard lock(mutex_);
        ++reminders_;
    }
    work_came_.notify_all();
}

void Crew::run_next_job(std::unique_lock<std::mutex>& lock) {
    const std::size_t index = next_++;
    ++running_;
    lock.unlock();
    std::exception_ptr failure;
    try {
        (*job_)(index);
    } catch (...) {
        failure = std::current_exception();
    }
    lock.lock();
    if (failure && !failure_) {
        failure_ = failure;
        next_ = count_;
    }
    if (--running_ == 0) {
        jobs_ended_.notify_one();
    }
}

void Crew::serve() {
    std::unique_lock lock(mutex_);
    std::size_t heeded = 0;
    while (true) {
        work_came_.wait(lock, [&] { return stopping_ || next_ < count_ || heeded != reminders_; });
        if (stopping_) {
            return;
        }
        if (next_ < count_) {
            run_next_job(lock);
            continue;
        }
        const std::size_t reminders = reminders_;
        lock.unlock();
        bool done_some = false;
        try {
            done_some = chore_();
        } catch (...) {
            done_some = false;  // Whoever needs the chore's product makes it, and meets the failure there.
        }
        lock.lock();
        if (!done_some) {
            heeded = reminders;
        }
    }
}

}  // namespace blindfit::bfv
