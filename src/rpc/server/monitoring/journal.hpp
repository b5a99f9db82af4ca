#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "rpc/server/service/call_record.hpp"

namespace spdlog {
class logger;
}

namespace blindfit::rpc {

/// The log on standard error: one JSON object a line, with time, level and event. Safe to use from several threads.
class Journal {
public:
    using Fields = std::vector<std::pair<std::string_view, std::variant<std::string, std::uint64_t>>>;

    /// If `quiet`, it has only warnings and errors.
    explicit Journal(bool quiet);

    /// Fields with empty text are left out.
    void info(std::string_view event, const Fields& fields = {}) const;
    void warn(std::string_view event, const Fields& fields) const;
    void error(std::string_view event, const Fields& fields) const;
    void record(const CallRecord& call) const;

private:
    std::shared_ptr<spdlog::logger> logger_;
};

}  // namespace blindfit::rpc
