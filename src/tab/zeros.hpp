#pragma once

// Most of a check's work is to encrypt zeros, which depend on no message. A tab has no threads, so further Workers do
// that, each with a module of its own and a copy of the batch's key.

#include <string>
#include <string_view>

#include "engine/bfv/log_owner/log_owner.hpp"

namespace blindfit::tab {

/// In the Worker that runs the batch. The side must outlive it.
class ZeroSupply {
public:
    /// With null, there is nothing to do.
    explicit ZeroSupply(Requester* side) : side_(dynamic_cast<bfv::LogOwner*>(side)) {}

    /// JSON: how many zeros are still `needed`, and for how many there is `room`.
    [[nodiscard]] std::string demand() const;
    [[nodiscard]] std::string key() const;
    /// Takes one from a ZeroMaker with that key.
    void add(std::string_view zero) const;
    /// Makes one here, and says whether there was room for it.
    [[nodiscard]] bool make() const { return side_ != nullptr && side_->zeros().make_ahead(); }

private:
    bfv::LogOwner* side_;
};

/// In a further Worker.
class ZeroMaker {
public:
    explicit ZeroMaker(std::string_view key) : key_(as_bytes(key)) {}

    [[nodiscard]] std::string make() const;

private:
    bfv::SecretKey key_;
};

}  // namespace blindfit::tab
