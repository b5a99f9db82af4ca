#pragma once

#include <memory>
#include <vector>

#include "blindfit/options.hpp"
#include "log/event_log.hpp"

namespace blindfit {

/// Which variants of a log are finished. That follows from the log and the log owner's options alone.
class OpenCases {
public:
    /// The log must outlive this. Throws Error (invalid_usage, invalid_log).
    OpenCases(const EventLog& log, const CheckOptions& options);

    /// The same cases. Where idleness closes only some of a variant's, those have a variant of their own.
    [[nodiscard]] const EventLog& log() const { return split_ ? *split_ : *given_; }
    [[nodiscard]] const std::vector<bool>& finished() const { return finished_; }

private:
    const EventLog* given_;
    std::shared_ptr<const EventLog> split_;
    std::vector<bool> finished_;
};

}  // namespace blindfit
