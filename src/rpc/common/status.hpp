#pragma once

#include <chrono>
#include <string>

#include "core/message.hpp"
#include "core/text.hpp"

namespace blindfit::rpc {

/// How long a server keeps the last reply of a batch.
inline constexpr std::chrono::minutes reply_is_kept_for{15};

/// How a call ends. The numbers are gRPC's status codes.
enum class Status {
    ok = 0,
    bad_message = 3,       ///< INVALID_ARGUMENT
    idle = 4,              ///< DEADLINE_EXCEEDED
    no_reply = 5,          ///< NOT_FOUND: none is kept here for that ticket.
    not_allowed = 7,       ///< PERMISSION_DENIED
    over_limit = 8,        ///< RESOURCE_EXHAUSTED: a limit, or the quota.
    mismatch = 9,          ///< FAILED_PRECONDITION: another protocol version, model or engine.
    busy = 10,             ///< ABORTED: there will be room when other batches end.
    unknown_call = 12,     ///< UNIMPLEMENTED
    internal = 13,         ///< INTERNAL
    unavailable = 14,      ///< UNAVAILABLE
    unauthenticated = 16,  ///< UNAUTHENTICATED
};

/// As much of the reason that a server gave as a user is shown.
[[nodiscard]] inline std::string shown_reason(std::string_view reason) {
    constexpr std::size_t max_bytes = 500;
    return printable(reason.substr(0, max_bytes));
}

/// The reason why a call ends early. The other party may read its text, so that holds nothing private.
class __attribute__((visibility("default"))) CallError : public Error {
public:
    CallError(Status status, const Message& message) : Error(code_for(status), message), status_(status) {}

    [[nodiscard]] Status status() const { return status_; }

private:
    static ErrorCode code_for(Status status) {
        switch (status) {
            case Status::bad_message:
                return ErrorCode::invalid_message;
            case Status::not_allowed:
            case Status::over_limit:
            case Status::mismatch:
            case Status::unknown_call:
            case Status::unauthenticated:
                return ErrorCode::refused;
            default:
                return ErrorCode::unavailable;
        }
    }

    Status status_;
};

}  // namespace blindfit::rpc
