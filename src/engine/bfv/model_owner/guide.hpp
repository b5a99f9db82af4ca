#pragma once

#include <span>
#include <vector>

#include "engine/bfv/common/picks.hpp"
#include "engine/bfv/model_owner/reception.hpp"

namespace blindfit::bfv {

/// As ModelOwner, for a walk. The work that it does follows from the shape and the plan alone.
class Guide final : public Responder {
public:
    Guide(const Program& program, const BatchPlan& plan);

    [[nodiscard]] std::size_t next_request_bytes() const override {
        return finished() ? 0 : picks_.all()[next_].request_bytes;
    }
    [[nodiscard]] bool finished() const override { return next_ == picks_.all().size(); }

private:
    using Uploads = std::vector<std::shared_ptr<ring::Operand>>;

    [[nodiscard]] Bytes answer(ByteView request, const Progress& progress) override;
    void send_row(const Pick& pick, std::size_t download, const Uploads& uploads, const WordRow& masks,
                  std::span<std::uint8_t> bytes);

    Picks picks_;
    Reception reception_;
    std::size_t states_;
    std::vector<Walk::Table> step_words_;  ///< For each word of an entry.
    std::vector<Walk::Table> closing_words_;
    std::size_t next_ = 0;
    WordRow state_;   ///< Our share. A lane that has stopped keeps it for the closing step.
    WordRow shares_;  ///< Of the outputs so far, as the last reply has them.
};

}  // namespace blindfit::bfv
