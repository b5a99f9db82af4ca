#include "engine/bfv/log_owner/refereed.hpp"

#include <algorithm>

namespace blindfit::bfv {

RefereedLogOwner::RefereedLogOwner(const Shape& shape, const Batch& batch, const SecretKey& key, Threads threads)
    : turns_alone_(turns_before_referee(shape, batch.plan)),
      circuits_shape_(circuits_of(shape)),
      walk_shape_(referee_shape(shape)),
      circuits_(circuits_shape_, batch, key, threads),
      walker_(walk_shape_, batch, key, threads) {}

Bytes RefereedLogOwner::write_request() {
    Bytes request = circuits_.next_request();
    if (walks()) {
        const Bytes pick = walker_.next_request();
        request.insert(request.end(), pick.begin(), pick.end());
    }
    return request;
}

void RefereedLogOwner::read_reply(ByteView reply) {
    if (walks()) {
        const std::size_t own = std::min<std::uint64_t>(reply.size(), circuits_.turn().value().reply_bytes);
        walker_.take_reply(reply.subspan(own));
        reply = reply.first(own);
    }
    circuits_.take_reply(reply);
}

std::vector<LaneOutputs> RefereedLogOwner::outputs() {
    std::vector<LaneOutputs> lanes = circuits_.result().lanes;
    const std::vector<LaneOutputs> verdicts = walker_.result().lanes;
    for (std::size_t lane = 0; lane < lanes.size(); ++lane) {
        lanes[lane].push_back(verdicts[lane].at(0));
    }
    return lanes;
}

}  // namespace blindfit::bfv
