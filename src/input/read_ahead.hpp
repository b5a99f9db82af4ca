#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>

#include "input/source.hpp"

namespace blindfit {

/// Reads a source on a second thread, a few pieces ahead of the caller, who also gets its errors.
class ReadAhead final : public Source {
public:
    /// Both arguments must outlive this object. Its end sets `abandoned`, which a source that may wait has to poll.
    ReadAhead(Source& source, std::atomic<bool>& abandoned);
    ~ReadAhead() override;

    [[nodiscard]] std::string_view next() override;

private:
    template <typename Change>
    void publish(const Change& change);
    bool wait_for_room();
    void run();

    Source& source_;
    std::atomic<bool>& abandoned_;
    std::mutex mutex_;
    std::condition_variable changed_;
    std::array<std::string, 6> ring_;
    std::size_t filled_ = 0;
    std::size_t taken_ = 0;
    bool ended_ = false;
    std::exception_ptr failure_;
    std::thread reader_;  // Last, as it starts at once and uses all the above.
};

}  // namespace blindfit
