// All that a server sends: an offer, an acceptance and a reply. A check is planned and scored on each model on offer.
#include <cstdlib>

#include "check/check.hpp"

#include "rpc/common/wire.hpp"
#include "script.hpp"

namespace blindfit::rpc {
namespace {

void score(const OfferedModel& model, const Bytes& values) {
    EventLog log;
    log.activities = {"a", "b"};
    log.variants = {{ActivityId{0}, ActivityId{1}}};
    log.cases.resize(1);
    Check check(log, model.description,
                {.check = {.engine = parse_name<EngineKind>(model.engine), .method = model.description.method}});
    LaneOutputs lane;
    for (const Output& output : model.description.shape.outputs) {
        lane.emplace_back(output.kind == OutputKind::tally ? 1 : 2,
                          lane.size() < values.size() ? values[lane.size()] : 0);
    }
    check.accept(0, {{lane}});
    static_cast<void>(check.finish());
}

void listen(std::string_view input) {
    Script server(input);
    const Offer offer = decode_offer(server.read());
    if (decode_offer(encode_offer(offer)) != offer) {
        std::abort();
    }
    static_cast<void>(decode_accepted(server.read()));
    const Bytes values = read_framed(server, 100, [](double share) {
        if (share < 0 || share > 1) {
            std::abort();
        }
    });
    for (const OfferedModel& model : offer.models) {
        score(model, values);
    }
}

}  // namespace
}  // namespace blindfit::rpc

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    try {
        blindfit::rpc::listen(blindfit::as_text({data, size}));
    } catch (const blindfit::Error& error) {
        if (error.code() == blindfit::ErrorCode::internal) {
            throw;
        }
    }
    return 0;
}
