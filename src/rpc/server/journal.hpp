#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <utility>
#include <variant>
#include <vector>

#include "rpc/server/options.hpp"
#include "rpc/server/service/call_record.hpp"

namespace spdlog {
class logger;
}

namespace blindfit::rpc {

/// The server's log: one JSON object a line, each with time, level and event. Safe to use from several threads.
class Journal {
public:
    using Fields = std::vector<std::pair<std::string_view, std::variant<std::string, std::uint64_t>>>;

    explicit Journal(const ServerOptions& options);

    /// Fields with empty text are left out.
    void info(std::string_view event, const Fields& fields = {}) const;
    void warn(std::string_view event, const Fields& fields) const;
    void error(std::string_view event, const Fields& fields) const;
    void record(const CallRecord& call) const;

private:
    std::shared_ptr<spdlog::logger> logger_;
};

}  // namespace blindfit::rpc
