#pragma once

#include <concepts>
#include <memory>
#include <stdexcept>
#include <string>

namespace blindfit {

enum class ErrorCode {
    invalid_usage,    ///< Options that are wrong or do not go together.
    invalid_model,    ///< A process model that cannot be read or replayed.
    invalid_log,      ///< An event log that cannot be read or has nothing to check.
    invalid_file,     ///< One of our own files that is damaged, or of another kind, version or key.
    invalid_message,  ///< The other party broke the protocol.
    limit_exceeded,   ///< Input beyond a stated limit.
    io,               ///< The operating system refused to read or write.
    refused,          ///< The other party said no: credentials, quota, disclosure or model.
    unavailable,      ///< The other party cannot be reached; trying again may help.
    cancelled,        ///< The user asked to stop.
    internal,         ///< A mistake of ours.
};

struct Message;

/// The one exception for anything a user can cause. Its text says where, what is wrong, and what to do.
class __attribute__((visibility("default"))) Error : public std::runtime_error {
public:
    Error(ErrorCode code, const std::string& message) : std::runtime_error(message), code_(code) {}
    /// For the library's own use: a text that holds options, which each front end spells in its own way.
    template <std::same_as<Message> Held>
    Error(ErrorCode code, const Held& message)
        : std::runtime_error(message.text), code_(code), message_(std::make_shared<const Held>(message)) {}

    [[nodiscard]] ErrorCode code() const { return code_; }

private:
    friend Message message_of(const Error& error);

    ErrorCode code_;
    std::shared_ptr<const Message> message_;
};

}  // namespace blindfit
