#include "engine/bfv/model_owner/refereed.hpp"

#include <algorithm>
#include <utility>

#include "engine/bfv/common/workload.hpp"

namespace blindfit::bfv {

RefereedModelOwner::RefereedModelOwner(const Program& program, const BatchPlan& plan)
    : turns_alone_(turns_before_referee(shape_of(program), plan)),
      circuits_(program, plan),
      guide_(*program.referee, plan) {}

Bytes RefereedModelOwner::answer(ByteView request, const Progress& /*progress*/) {
    if (std::exchange(is_over_, true)) {
        throw Error(ErrorCode::invalid_message, "a request came after the batch had ended; start a new batch");
    }
    const std::size_t own =
        turns_alone_ > 0 ? request.size() : std::min(request.size(), circuits_.next_request_bytes());
    Bytes reply = circuits_.reply(request.first(own));
    if (turns_alone_ > 0) {
        --turns_alone_;
    } else {
        const Bytes pick = guide_.reply(request.subspan(own));
        reply.insert(reply.end(), pick.begin(), pick.end());
    }
    is_over_ = circuits_.finished();
    return reply;
}

}  // namespace blindfit::bfv
