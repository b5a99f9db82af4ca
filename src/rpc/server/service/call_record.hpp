#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>

#include "rpc/common/status.hpp"

namespace blindfit::rpc {

/// All that is logged and counted of one call: nothing of the net, no credential, and nothing from inside a frame.
struct CallRecord {
    std::string_view call = "other";  ///< "describe", "batch", "fetch" or "other".
    std::string_view door;            ///< "grpc" or "web".
    std::string peer;
    std::string client;  ///< Once authenticated.
    std::string model;   ///< Once found among those served.
    std::string engine;
    std::string method;
    std::uint64_t lanes = 0;
    std::uint64_t steps = 0;
    std::uint64_t lanes_spent = 0;
    std::uint64_t bytes_received = 0;
    std::uint64_t bytes_sent = 0;
    double seconds = 0;
    Status status = Status::ok;
    std::string reason;  ///< As the caller is told.
    std::string fault;   ///< For the log alone: what went wrong on our side.

    /// The status as a word, for logs and metrics.
    [[nodiscard]] std::string_view outcome() const {
        static const std::map<Status, std::string_view> words{{Status::ok, "ok"},
                                                              {Status::bad_message, "bad_message"},
                                                              {Status::idle, "idle"},
                                                              {Status::no_reply, "no_reply"},
                                                              {Status::not_allowed, "not_allowed"},
                                                              {Status::over_limit, "over_limit"},
                                                              {Status::mismatch, "mismatch"},
                                                              {Status::unknown_call, "mismatch"},
                                                              {Status::busy, "busy"},
                                                              {Status::unavailable, "interrupted"},
                                                              {Status::unauthenticated, "unauthenticated"}};
        return words.contains(status) ? words.at(status) : "fault";
    }
};

}  // namespace blindfit::rpc
