#include "engine/bfv/model_owner/model_owner.hpp"

#include <algorithm>
#include <iterator>
#include <utility>

#include "engine/bfv/common/security.hpp"
#include "engine/bfv/model_owner/calculator.hpp"
#include "engine/bfv/model_owner/guide.hpp"

namespace blindfit::bfv {

ModelOwner::ModelOwner(const Program& program, const Shape& shape, const BatchPlan& plan)
    : reception_(workload_if_safe(shape, plan).downloads),
      strands_(strands_of(shape, plan)),
      arrived_(strands_.size()),
      timetable_(shape, plan) {
    validate(program);
    for (const Strand& strand : strands_) {
        const Program& own = strand.is_referee ? *program.referee : program;
        answerers_.push_back(strand.walks() ? std::make_unique<Guide>(*own.walk, strand, reception_)
                                            : make_calculator(own, strand, reception_));
    }
}

Bytes ModelOwner::answer(ByteView request, const Progress& /*progress*/) {
    if (!next_) {
        throw Error(ErrorCode::invalid_message, "a request came after the batch had ended; start a new batch");
    }
    const Beat beat = *next_;
    Uploads uploads = reception_.read(request, beat);
    next_.reset();  // A failure from here on ends the batch.

    Answerer& answerer = *answerers_[beat.strand];
    std::ranges::move(uploads, std::back_inserter(arrived_[beat.strand]));
    if (beat.ends_request) {
        answerer.begin_reply(std::exchange(arrived_[beat.strand], {}));
    }
    Bytes message = start_message({MessageKind::reply, beat.number}, beat.reply_bytes());
    if (beat.piece.downloads > 0 || beat.ends_reply) {
        answerer.write(beat.first_download, std::span(message).subspan(header_bytes, beat.piece.bytes_down()));
    }
    if (beat.ends_reply) {
        answerer.end_reply();
    }
    if (beat.is_last) {
        std::span<std::uint8_t> shares = std::span(message).last(beat.bytes_of_shares);
        std::ranges::for_each(answerers_, [&](const auto& each) { each->release(shares); });
        assert(shares.empty());
    }
    next_ = timetable_.next();
    return message;
}

Products ModelOwner::products() const {
    Products all;
    std::ranges::for_each(answerers_, [&](const auto& each) { all += each->products(); });
    return all;
}

}  // namespace blindfit::bfv
