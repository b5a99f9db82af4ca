#pragma once

// For the transport files only: gRPC's headers are slow to compile.
#include <grpc/grpc.h>
#include <grpc/support/log.h>
#include <grpcpp/completion_queue.h>
#include <grpcpp/support/byte_buffer.h>

#include <chrono>
#include <cstdlib>
#include <optional>
#include <string>
#include <vector>

#include "core/stop.hpp"
#include "rpc/common/grpc_log.hpp"

namespace blindfit::rpc {

/// After this long with nothing heard, each side pings the other, and gives up unless the answer comes in time.
inline constexpr int ping_after_milliseconds = 15000;
inline constexpr int ping_answer_milliseconds = 35000;

/// Keeps gRPC running from now on. Unless GRPC_VERBOSITY is set, it prints nothing, and its errors go to any
/// GrpcErrorListener.
inline void start_grpc() {
    [[maybe_unused]] static const bool started = [] {
        if (std::getenv("GRPC_VERBOSITY") == nullptr) {
            gpr_set_log_function([](gpr_log_func_args* entry) {
                if (entry->severity == GPR_LOG_SEVERITY_ERROR) {
                    GrpcErrorListener::tell_all(entry->file, entry->line, entry->message);
                }
            });
        }
        grpc_init();
        return true;
    }();
}

[[nodiscard]] inline grpc::ByteBuffer to_buffer(std::string message) {
    auto* const owned = new std::string(std::move(message));
    const grpc::Slice slice(
        owned->data(), owned->size(), [](void* text) { delete static_cast<std::string*>(text); }, owned);
    return {&slice, 1};
}

[[nodiscard]] inline std::string take_text(grpc::ByteBuffer& buffer) {
    std::vector<grpc::Slice> slices;
    std::string text;
    text.reserve(buffer.Length());
    if (buffer.Dump(&slices).ok()) {
        for (const grpc::Slice& slice : slices) {
            text.append(reinterpret_cast<const char*>(slice.begin()), slice.size());
        }
    }
    buffer.Clear();
    return text;
}

/// gRPC demands this before a queue is destroyed.
inline void close_queue(grpc::CompletionQueue& queue) {
    queue.Shutdown();
    void* tag = nullptr;
    bool ok = false;
    while (queue.Next(&tag, &ok)) {
    }
}

/// Makes the asynchronous operations of one call blocking, with the time limit that gRPC's blocking calls lack.
class Operations {
public:
    explicit Operations(grpc::CompletionQueue& queue) : queue_(queue) {}

    /// The tag for an operation that is about to begin.
    [[nodiscard]] void* begin() { return begin(this); }
    /// The same, for one that is to be told from others.
    [[nodiscard]] void* begin(void* tag) {
        ++pending_;
        return tag;
    }

    [[nodiscard]] bool pending() const { return pending_ > 0; }

    struct Outcome {
        void* tag = nullptr;
        bool succeeded = false;
    };

    /// That of the next operation to end; absent if time ran out. Throws Error (cancelled).
    std::optional<Outcome> next(std::chrono::seconds patience, StopFlag stop = nullptr) {
        const auto deadline = std::chrono::steady_clock::now() + patience;
        do {
            throw_if_stopped(stop);
            Outcome outcome;
            const auto glance = std::chrono::system_clock::now() + std::chrono::milliseconds(100);
            if (queue_.AsyncNext(&outcome.tag, &outcome.succeeded, glance) == grpc::CompletionQueue::GOT_EVENT) {
                --pending_;
                return outcome;
            }
        } while (std::chrono::steady_clock::now() < deadline);
        return std::nullopt;
    }

    /// Whether the operations that were begun all succeeded; absent if time ran out for one. Throws as `next`.
    std::optional<bool> wait(std::chrono::seconds patience, StopFlag stop = nullptr) {
        bool succeeded = true;
        while (pending()) {
            const std::optional<Outcome> outcome = next(patience, stop);
            if (!outcome) {
                return std::nullopt;
            }
            succeeded = succeeded && outcome->succeeded;
        }
        return succeeded;
    }

    /// Waits out the operations of a cancelled call, which must not outlive their buffers.
    void drain() {
        void* tag = nullptr;
        bool ok = false;
        while (pending() && queue_.Next(&tag, &ok)) {
            --pending_;
        }
    }

private:
    grpc::CompletionQueue& queue_;
    int pending_ = 0;
};

}  // namespace blindfit::rpc
