#pragma once

#include <cstdlib>

#include "rpc/server/service/service.hpp"

namespace blindfit::rpc {

inline Service make_service() {
    const PetriNet net{{{"start", 1, 0}, {"end", 0, 1}}, {{"only", "a", {{PlaceId{0}}}, {{PlaceId{1}}}}}};
    ServedModel model = PreparedModel(net, {.salt = "salt"});
    model.digest = "digest";  // So that the seeds outlast changes to the compiler.
    ServedModel aligned = PreparedModel(net, {.compile = {.method = Method::alignments}, .salt = "salt"});
    aligned.digest = model.digest;
    return {Catalogue({model, aligned}), {}};
}

/// No input may cause a fault, or keep its place after it has ended.
inline CallRecord handle_soundly(const Caller& caller, Stream& stream) {
    static Service service = make_service();
    CallRecord record = service.handle(caller, stream);
    if (record.status == Status::internal || record.status == Status::busy) {
        std::abort();
    }
    return record;
}

}  // namespace blindfit::rpc
