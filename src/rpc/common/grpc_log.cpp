#include "rpc/common/grpc_log.hpp"

#include <chrono>
#include <map>
#include <mutex>
#include <set>
#include <string>

namespace blindfit::rpc {
namespace {

struct GrpcErrors {
    std::mutex mutex;
    std::set<const GrpcErrorListener*> listeners;
    std::map<std::pair<std::string, int>, std::chrono::steady_clock::time_point> quiet_until;
};

GrpcErrors& grpc_errors() {
    static auto* const errors = new GrpcErrors;  // gRPC's threads may log while the process exits.
    return *errors;
}

}  // namespace

GrpcErrorListener::GrpcErrorListener(std::function<void(std::string_view)> hear) : hear_(std::move(hear)) {
    const std::lock_guard lock(grpc_errors().mutex);
    grpc_errors().listeners.insert(this);
}

GrpcErrorListener::~GrpcErrorListener() {
    const std::lock_guard lock(grpc_errors().mutex);
    grpc_errors().listeners.erase(this);
}

void GrpcErrorListener::tell_all(std::string_view file, int line, std::string_view message) {
    constexpr std::size_t most_bytes = 300;
    GrpcErrors& errors = grpc_errors();
    const std::lock_guard lock(errors.mutex);
    const auto now = std::chrono::steady_clock::now();
    if (auto& until = errors.quiet_until[{std::string(file), line}]; now >= until) {
        until = now + std::chrono::minutes(1);
        for (const GrpcErrorListener* listener : errors.listeners) {
            listener->hear_(message.substr(0, most_bytes));
        }
    }
}

}  // namespace blindfit::rpc
