// The steps of a check between its plan and its result.

#include <fmt/ranges.h>

#include <algorithm>
#include <random>
#include <utility>

#include "check/check.hpp"
#include "core/sha256.hpp"
#include "core/wording.hpp"
#include "rpc/common/wire.hpp"

namespace blindfit {

// Checkpoints on users' disks have these names, so none of this may change.
void Check::take_over() {
    if (kept_ == nullptr) {
        return;
    }
    OfferedModel model{model_, name_of(options_.engine)};
    model.description.shape.passing = model.description.shape.backward_passing = 0;  // They change no result.
    model.description.is_doubtful = false;
    // A batch of another log, or under other options, can be equal to ours just because the model lacks what tells
    // them apart, or because none of its cases is ongoing. Using it would show the server that.
    const std::string binding =
        sha256(fmt::format("{} {} {} {}", log_.sha256, rpc::digest_of(model), remote_->address, evidence().options));
    std::map<std::string, int> copies;
    for (CheckBatch& batch : batches_) {
        Sha256 hash;
        hash.add(fmt::format("{}\n{}\n", binding, fmt::join(batch.plan.running, " ")));
        for (const Lane& lane : batch.lanes) {
            hash.add(fmt::format("{} {}\n", lane.finished, fmt::join(lane.events, " ")));
        }
        // Two batches can be equal because the model lacks the activities in which they differ. If one stood in for the
        // other, the model owner would see a batch go missing, and learn that. So each copy has a name of its own.
        const std::string digest = hash.finish();
        batch.name = fmt::format("{}-{}", digest, copies[digest]++);
        batch.result = kept_->load(batch.name).value_or(BatchResult());
    }
}

void Check::book_together() {
    std::random_device random;
    const Booking booking{fmt::format("{:08x}{:08x}{:08x}{:08x}", random(), random(), random(), random()),
                          lanes_needed()};
    if (remote_ && pending().size() > 1) {
        std::ranges::for_each(batches_, [&](CheckBatch& batch) { batch.booking = booking; });
    }
}

std::vector<std::size_t> Check::pending() const {
    std::vector<std::size_t> positions;
    for (std::size_t batch = 0; batch < batches_.size(); ++batch) {
        if (batches_[batch].result.lanes.size() != batches_[batch].lanes.size()) {
            positions.push_back(batch);
        }
    }
    return positions;
}

std::uint64_t Check::lanes_needed() const {
    std::uint64_t lanes = 0;
    for (const std::size_t batch : pending()) {
        lanes += batches_[batch].plan.lanes;
    }
    return lanes;
}

void Check::require_room() const {
    const Offer offer = remote_ ? remote_->offer : Offer();
    for (const std::size_t batch : pending()) {
        if (const auto& reason = batches_[batch].cost.why_unsafe) {
            throw Error(ErrorCode::limit_exceeded, *reason);
        }
        if (const auto reason = offer.limits.why_refused(batches_[batch].plan.steps(), 0)) {
            throw Error(ErrorCode::refused, *reason);
        }
    }
    if (offer.lanes_left && *offer.lanes_left < lanes_needed()) {
        throw Error(ErrorCode::refused,
                    compose("the quota is too low: this check takes {} and {} left{}; check fewer variants, {} an "
                            "earlier result, or ask the model owner for more (a constant lane count is charged in "
                            "full, and {} alone sets it to 4,096)",
                            counted(lanes_needed(), "lane"), counted(*offer.lanes_left, "is", "are"),
                            offer.quota_is_monthly ? " until the next month begins in UTC" : "", option::reuse,
                            option::pad_steps));
    }
}

double Check::advance(std::size_t batch, double share) {
    work_done_ += (share - std::exchange(batches_.at(batch).share_done, share)) * batches_[batch].cost.seconds;
    return std::clamp(work_done_ / work_, 0.0, 1.0);
}

void Check::accept(std::size_t batch, BatchResult result) {
    batches_.at(batch).result = std::move(result);
    if (kept_ != nullptr) {
        kept_->store(batches_[batch].name, batches_[batch].result);
    }
}

CheckResult Check::finish() {
    if (!pending().empty()) {
        throw Error(ErrorCode::invalid_message, "a batch has no result, or that of another log; run the check again");
    }
    try {
        return score();
    } catch (const Error& error) {
        if (error.code() == ErrorCode::invalid_message || error.code() == ErrorCode::invalid_log) {
            discard_kept();  // The next run must not find these answers.
        }
        throw;
    }
}

void Check::discard_kept() const {
    for (std::size_t batch = 0; kept_ != nullptr && batch < batches_.size(); ++batch) {
        kept_->discard(batches_[batch].name);
    }
}

}  // namespace blindfit
