#include "engine/engine.hpp"

#include "core/names.hpp"
#include "core/option.hpp"

namespace blindfit {

Error cannot_run(EngineKind engine, Method method) {
    return {ErrorCode::invalid_usage,
            compose("the {} engine cannot run {}; use {}, or {}", name_of(engine), option::method.with(name_of(method)),
                    option::engine.with("bfv"), option::method.with("replay"))};
}

Bytes Requester::next_request() {
    if (!request_is_due()) {
        throw Error(ErrorCode::internal, "no request is due");
    }
    Bytes request = write_request();
    ++requests_;
    bytes_sent_ += request.size();
    return request;
}

void Requester::take_reply(ByteView reply) {
    if (replies_ == requests_) {
        throw Error(ErrorCode::internal, "no reply is due");
    }
    read_reply(reply);
    ++replies_;
    bytes_received_ += reply.size();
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
