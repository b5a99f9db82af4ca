#include "engine/bfv/common/course.hpp"

#include <utility>

namespace blindfit::bfv {

std::vector<Strand> strands_of(const Shape& shape, const BatchPlan& plan) {
    validate(shape);
    std::vector<Strand> strands;
    for (PartPlan& part : parts_of(plan)) {
        strands.push_back({std::move(part), circuits_of(shape)});
    }
    if (shape.referee_states > 0) {
        strands.push_back({{0, plan.lanes, {plan.lanes, plan.running}}, referee_shape(shape), true});
    }
    return strands;
}

Course::Course(const Strand& strand) {
    if (strand.walks()) {
        bytes_of_shares_ = picks_.emplace(strand.shape, strand.plan).share_count(strand.lanes) * sizeof(Word);
    } else {
        passes_ = Schedule::passes(strand.shape, strand.plan);
        bytes_of_shares_ = passes_.back().share_rows().values(strand.lanes) * share_bytes;
    }
    rewind();
}

void Course::rewind() {
    position_ = 0;
    before_.reset();
    turn_ = picks_ ? std::nullopt : std::optional(passes_.front().first());
}

std::optional<Leg> Course::leg() const {
    if (picks_ && position_ < picks_->all().size()) {
        return leg_of(picks_->all()[position_]);
    }
    return turn_ ? std::optional(leg_of(*turn_)) : std::nullopt;
}

void Course::advance() {
    if (turn_ && !turn_->last) {
        before_ = std::exchange(turn_, passes_[position_].after(*turn_));
        return;
    }
    before_.reset();
    turn_ = ++position_ < passes_.size() ? std::optional(passes_[position_].first()) : std::nullopt;
}

std::optional<std::size_t> Course::downloads_behind(std::size_t upload) const {
    // The last upload waits for all, so that a reply is over before the next begins.
    const std::size_t end = before_ ? (upload + 1) * turn_->layout.items_per_upload() : 0;
    if (!before_ || end >= turn_->items) {
        return std::nullopt;
    }
    const std::size_t downloads = passes_[position_].downloads_behind(*before_, end - 1);
    return downloads < before_->downloads ? std::optional(downloads) : std::nullopt;
}

}  // namespace blindfit::bfv
