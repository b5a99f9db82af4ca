#pragma once

#include <cstddef>
#include <memory>

#include "core/bytes.hpp"
#include "engine/batch.hpp"
#include "program/shape.hpp"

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

/// The model owner's half of one batch: one reply to each request. Calls may come from any thread, one at a time.
class ModelOwner {
public:
    /// Throws Error (invalid_message, limit_exceeded) if the plan is malformed or too large to hide the net.
    ModelOwner(const Program& program, const BatchPlan& plan);
    ModelOwner(ModelOwner&&) noexcept;
    ModelOwner& operator=(ModelOwner&&) noexcept;
    ~ModelOwner();

    /// The exact size of the next request; 0 once finished.
    [[nodiscard]] std::size_t next_request_bytes() const;

    /// Only the last reply gives the log owner any result.
    [[nodiscard]] bool next_reply_is_last() const;

    /// Throws Error (invalid_message) on a request with the wrong size, header or contents, or after the last reply.
    /// A refused request changes nothing.
    [[nodiscard]] Bytes reply(ByteView request);

    [[nodiscard]] bool finished() const;

    /// So far, for benchmarks. Unless the reads are steady, they depend on the wiring, and are as private as the net.
    [[nodiscard]] Products products() const;

private:
    class Session;
    std::unique_ptr<Session> session_;
};

}  // namespace blindfit::bfv
