#pragma once

#include <functional>
#include <string_view>

namespace blindfit::rpc {

/// Hears gRPC's own errors while it lives, on any thread. They are the whole process's, and each kind comes at most
/// once a minute, since a stranger can cause some at will.
class GrpcErrorListener {
public:
    explicit GrpcErrorListener(std::function<void(std::string_view)> hear);
    GrpcErrorListener(const GrpcErrorListener&) = delete;
    GrpcErrorListener& operator=(const GrpcErrorListener&) = delete;
    ~GrpcErrorListener();

    /// `file` and `line` are where in gRPC it arose.
    static void tell_all(std::string_view file, int line, std::string_view message);

private:
    std::function<void(std::string_view)> hear_;
};

}  // namespace blindfit::rpc
