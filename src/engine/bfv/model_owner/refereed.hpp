#pragma once

#include "engine/bfv/model_owner/guide.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"

namespace blindfit::bfv {

/// As ModelOwner, for circuits with a referee. A request that is refused ends the batch.
class RefereedModelOwner final : public Responder {
public:
    RefereedModelOwner(const Program& program, const BatchPlan& plan);

    [[nodiscard]] std::size_t next_request_bytes() const override {
        return finished() ? 0 : circuits_.next_request_bytes() + (turns_alone_ > 0 ? 0 : guide_.next_request_bytes());
    }
    [[nodiscard]] bool finished() const override { return is_over_; }

private:
    [[nodiscard]] Bytes answer(ByteView request, const Progress& progress) override;

    std::uint64_t turns_alone_;  ///< Still to come.
    ModelOwner circuits_;
    Guide guide_;
    bool is_over_ = false;
};

}  // namespace blindfit::bfv
