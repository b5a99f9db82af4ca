#pragma once

#include <span>

#include "engine/bfv/common/course.hpp"
#include "engine/bfv/model_owner/reception.hpp"

namespace blindfit::bfv {

/// The multiplications done, by their kind.
struct Products {
    std::size_t by_slots = 0;
    std::size_t by_scalar = 0;
    std::size_t rows = 0;  ///< Of multipliers, worked out in the clear.

    Products& operator+=(const Products& other) {
        by_slots += other.by_slots;
        by_scalar += other.by_scalar;
        rows += other.rows;
        return *this;
    }
    bool operator==(const Products&) const = default;
};

/// The model owner's side of one strand, a leg at a time.
class Answerer {
public:
    virtual ~Answerer() = default;

    /// Takes a whole request.
    virtual void begin_reply(Uploads uploads) = 0;
    /// Fills the bytes with downloads, from this one on. Each is asked for once.
    virtual void write(std::size_t first_download, std::span<std::uint8_t> bytes) = 0;
    virtual void end_reply() = 0;

    /// Writes the shares of the results, never of kept values or of lanes beyond the strand's own, and takes that room
    /// off the front of the bytes.
    virtual void release(std::span<std::uint8_t>& bytes) = 0;

    /// So far. Only circuits count them.
    [[nodiscard]] virtual Products products() const { return {}; }
};

}  // namespace blindfit::bfv
