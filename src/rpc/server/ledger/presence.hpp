#pragma once

#include <cstdint>
#include <string>

#include "core/descriptor.hpp"

namespace blindfit::rpc {

/// Tells which processes on this host are still there. Each locks one byte of a shared file, and the kernel drops the
/// lock however the process ends. Unlike a lease, this needs no clock; unlike a process id, it works across containers.
class Presence {
public:
    /// Makes the file if need be. Throws Error (io).
    explicit Presence(const std::string& path);

    [[nodiscard]] std::int64_t id() const { return id_; }
    [[nodiscard]] bool is_present(std::int64_t id) const;

private:
    std::int64_t id_;
    Descriptor file_;
};

}  // namespace blindfit::rpc
