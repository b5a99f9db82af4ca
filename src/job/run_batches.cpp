#include "job/run_batches.hpp"

#include <malloc.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>

namespace blindfit {

void run_batches(const std::vector<std::size_t>& batches, std::size_t jobs,
                 const std::function<void(std::size_t, const Progress&)>& run,
                 const std::function<void(std::size_t, double)>& progress) {
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::exception_ptr failure;
    const auto run_one = [&](std::size_t index) {
        const Progress report = [&](double share) {
            const std::lock_guard lock(mutex);
            if (failure) {  // Not that failure itself, which this batch might take for its own and retry.
                throw Error(ErrorCode::cancelled, "another batch has failed");
            }
            progress(index, share);
        };
        report(0);
        run(index, report);
#ifdef __GLIBC__
        // A batch's small results lie among the large blocks that it has freed, which would else stay with the process.
        ::malloc_trim(0);
#endif
        report(1);
    };
    const auto work = [&] {
        try {
            for (std::size_t index = next++; index < batches.size(); index = next++) {
                run_one(batches[index]);
            }
        } catch (...) {
            const std::lock_guard lock(mutex);
            failure = failure ? failure : std::current_exception();
        }
    };
    {
        std::vector<std::jthread> others;
        for (std::size_t job = 1; job < std::min(jobs, batches.size()); ++job) {
            others.emplace_back(work);
        }
        work();
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
}

}  // namespace blindfit
