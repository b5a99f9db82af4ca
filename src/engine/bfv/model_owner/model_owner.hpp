#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <vector>

#include "engine/bfv/common/timetable.hpp"
#include "engine/bfv/model_owner/answerer.hpp"

namespace blindfit::bfv {

/// The model owner's side of one batch, a beat at a time. Only the last reply gives the log owner any result, and a
/// request that is refused changes nothing.
class ModelOwner final : public Responder {
public:
    /// Throws Error (invalid_message, limit_exceeded) if the plan is malformed or too large to hide the net.
    ModelOwner(const Program& program, const BatchPlan& plan) : ModelOwner(program, shape_of(program), plan) {}
    ModelOwner(const ModelOwner&) = delete;
    ModelOwner& operator=(const ModelOwner&) = delete;

    /// The exact size; 0 once finished.
    [[nodiscard]] std::size_t next_request_bytes() const override { return next_ ? next_->request_bytes() : 0; }
    [[nodiscard]] bool finished() const override { return !next_; }

    /// So far, for benchmarks. Unless the reads are steady, they depend on the wiring, and are as private as the net.
    [[nodiscard]] Products products() const;

private:
    ModelOwner(const Program& program, const Shape& shape, const BatchPlan& plan);

    [[nodiscard]] Bytes answer(ByteView request, const Progress& progress) override;

    Reception reception_;
    std::vector<Strand> strands_;
    std::vector<std::unique_ptr<Answerer>> answerers_;  ///< For each strand, as are the uploads.
    std::vector<Uploads> arrived_;                      ///< Of a request that is not whole yet.
    Timetable timetable_;
    std::optional<Beat> next_ = timetable_.next();
};

}  // namespace blindfit::bfv
