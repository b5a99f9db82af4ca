#pragma once

#include <mutex>
#include <vector>

#include "engine/bfv/log_owner/asker.hpp"

namespace blindfit::bfv {

/// Asks for a strand that walks. Each request needs the whole reply before it. The arguments must outlive it.
class Walker final : public Asker {
public:
    Walker(const Strand& strand, std::span<const Lane> lanes);

    void begin_request() override;
    void fill(std::size_t upload, std::span<std::uint32_t> slots) override;
    void end_request() override {}
    void take(std::size_t download, const ring::Residues& slots) override;
    [[nodiscard]] std::vector<LaneOutputs> open(ByteView& shares) override;

private:
    [[nodiscard]] const Pick& pick() const { return picks_.all().at(read_.size() - 1); }

    const Strand& strand_;
    std::span<const Lane> lanes_;
    Picks picks_;
    Row state_;    ///< Our share. A lane that has stopped keeps it for the closing step.
    Row columns_;  ///< In the pick that is under way, as are the rows.
    Row rows_;
    std::mutex mutex_;
    std::vector<WordRow> read_;  ///< For each pick that was begun, our shares of its outputs, word after word.
};

}  // namespace blindfit::bfv
