#include "engine/engine.hpp"

#include <utility>

#include "core/names.hpp"
#include "core/option.hpp"

namespace blindfit {

Error cannot_run(EngineKind engine, Method method) {
    return {ErrorCode::invalid_usage,
            compose("the {} engine cannot run {}; use {}, or {}", name_of(engine), option::method.with(name_of(method)),
                    option::engine.with("bfv"), option::method.with("replay"))};
}

Bytes Requester::next_request() {
    if (finished() || std::exchange(awaits_reply_, true)) {
        throw Error(ErrorCode::internal, "no request is due");
    }
    Bytes request = write_request();
    traffic_.bytes_sent += request.size();
    return request;
}

void Requester::take_reply(ByteView reply) {
    if (!awaits_reply_) {
        throw Error(ErrorCode::internal, "no reply is due");
    }
    read_reply(reply);
    awaits_reply_ = false;
    traffic_ += {0, reply.size(), 1};
}

BatchResult Requester::run(const Exchange& exchange, const Progress& progress) {
    while (!finished()) {
        take_reply(exchange(next_request()));
        if (progress) {
            progress(share_done());
        }
    }
    return result();
}

}  // namespace blindfit
