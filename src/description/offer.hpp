#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/message.hpp"
#include "description/description.hpp"

namespace blindfit {

/// A model as one engine serves it. Its shape may differ from one engine to another.
struct OfferedModel {
    ModelDescription description;
    std::string engine = "bfv";

    bool operator==(const OfferedModel&) const = default;
};

/// The most that a server allows one batch.
struct BatchLimits {
    std::uint64_t steps = UINT64_MAX;
    std::uint64_t memory_bytes = UINT64_MAX;

    /// Present if such a batch can never run there.
    [[nodiscard]] std::optional<Message> why_refused(std::uint64_t batch_steps, std::uint64_t batch_memory_bytes) const;

    bool operator==(const BatchLimits&) const = default;
};

/// What a server has for one client.
struct Offer {
    std::vector<OfferedModel> models;
    std::optional<std::uint64_t> lanes_left;  ///< Absent if there is no quota.
    bool quota_is_monthly = false;
    BatchLimits limits;
    std::optional<double> round_trip;  ///< In seconds, as the client measured it. It is not on the wire.

    bool operator==(const Offer&) const = default;
};

}  // namespace blindfit
