#pragma once

#include <cstddef>
#include <memory>

#include "engine/engine.hpp"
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

/// For a program of circuits. Only the last reply gives the log owner any result, and a request that is refused changes
/// nothing.
class ModelOwner final : public Responder {
public:
    /// Throws Error (invalid_message, limit_exceeded) if the plan is malformed or too large to hide the net.
    ModelOwner(const Program& program, const BatchPlan& plan);
    ~ModelOwner() override;

    /// The exact size; 0 once finished.
    [[nodiscard]] std::size_t next_request_bytes() const override;
    [[nodiscard]] bool finished() const override;

    /// So far, for benchmarks. Unless the reads are steady, they depend on the wiring, and are as private as the net.
    [[nodiscard]] Products products() const;

private:
    [[nodiscard]] Bytes answer(ByteView request, const Progress& progress) override;

    class Session;
    std::unique_ptr<Session> session_;
};

}  // namespace blindfit::bfv
