#pragma once

#include <span>
#include <vector>

#include "engine/bfv/model_owner/answerer.hpp"

namespace blindfit::bfv {

/// Answers a strand that walks. The work that it does follows from the shape and the plan alone. The strand and the
/// reception must outlive it.
class Guide final : public Answerer {
public:
    Guide(const Walk& walk, const Strand& strand, Reception& reception);

    void begin_reply(Uploads uploads) override;
    void write(std::size_t first_download, std::span<std::uint8_t> bytes) override;
    void end_reply() override;
    void release(std::span<std::uint8_t>& bytes) override;

private:
    [[nodiscard]] const Pick& pick() const { return picks_.all().at(next_); }
    void send_row(const Pick& pick, std::size_t download, std::span<std::uint8_t> bytes);

    const Strand& strand_;
    Picks picks_;
    Reception& reception_;
    std::size_t states_;
    std::vector<Walk::Table> step_words_;  ///< For each word of an entry.
    std::vector<Walk::Table> closing_words_;
    std::size_t next_ = 0;
    Uploads uploads_;  ///< Of the pick that is under way, as are the masks.
    WordRow masks_;
    WordRow state_;   ///< Our share. A lane that has stopped keeps it for the closing step.
    WordRow shares_;  ///< Of the outputs so far, as the last reply has them.
};

}  // namespace blindfit::bfv
