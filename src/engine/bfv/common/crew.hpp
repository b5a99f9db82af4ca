#pragma once

#include <condition_variable>
#include <cstddef>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

#include "engine/engine.hpp"

namespace blindfit::bfv {

/// One party's helper threads. They join in a loop when there is one, and otherwise do a chore that can be done ahead,
/// such as encrypting zeros while the other party works. They sleep and never spin, since the parties may share cores.
class Crew {
public:
    /// Says whether there was anything to do.
    using Chore = std::function<bool()>;

    Crew(Chore chore, Threads threads);
    ~Crew();
    Crew(const Crew&) = delete;
    Crew& operator=(const Crew&) = delete;

    /// Calls `job` with each index below `count`, here and on the helpers. Throws what the first failing job threw.
    /// One loop runs at a time. The calling thread forgets its secrets after each loop, and a helper when it ends.
    void for_each(std::size_t count, const std::function<void(std::size_t)>& job);

    /// Says that the chore is worth trying again.
    void remind();

private:
    void serve();
    void run_next_job(std::unique_lock<std::mutex>& lock);

    Chore chore_;
    std::mutex mutex_;
    std::condition_variable work_came_;
    std::condition_variable jobs_ended_;
    const std::function<void(std::size_t)>* job_ = nullptr;
    std::size_t next_ = 0;
    std::size_t count_ = 0;
    std::size_t running_ = 0;
    std::exception_ptr failure_;
    std::size_t reminders_ = 0;
    bool stopping_ = false;
    std::vector<std::thread> helpers_;
};

}  // namespace blindfit::bfv
