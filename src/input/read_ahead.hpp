#pragma once

#include <atomic>
#include <future>
#include <string>

#include "input/source.hpp"

namespace blindfit {

/// Reads a source on a second thread, one piece ahead of the caller, who also gets its errors.
class ReadAhead final : public Source {
public:
    /// Both arguments must outlive this object. Its end sets `abandoned`, which a source that may wait has to poll.
    ReadAhead(Source& source, std::atomic<bool>& abandoned) : source_(source), abandoned_(abandoned) {}
    ~ReadAhead() override { abandoned_ = true; }

    [[nodiscard]] std::string_view next() override {
        current_ = coming_;
        if (!current_.get().empty()) {
            coming_ = start_reading();
        }
        return current_.get();
    }

private:
    std::shared_future<std::string> start_reading() {
        return std::async(std::launch::async, [&source = source_] { return std::string(source.next()); });
    }

    Source& source_;
    std::atomic<bool>& abandoned_;
    std::shared_future<std::string> current_;
    std::shared_future<std::string> coming_ = start_reading();  ///< Its end waits for the thread.
};

}  // namespace blindfit
