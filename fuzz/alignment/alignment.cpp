// Any trace on a random net: no wire leaves its range, and the cost agrees with an independent search. Then the outputs
// are forged, and the scorer must take them or refuse them.

#include <fuzzer/FuzzedDataProvider.h>

#include <cstdlib>

#include "engine/clear/clear_engine.hpp"
#include "nets/random_nets.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit;
    FuzzedDataProvider input(data, size);
    const PetriNet net = testing::RandomNets(input.ConsumeIntegral<std::uint16_t>()).alignable();
    const CompiledModel model =
        testing::compile_to_align(net, input.ConsumeBool() ? Disclosure::events : Disclosure::counters);
    const bool ongoing = input.ConsumeBool();
    testing::Labels trace(input.ConsumeIntegralInRange(0, 24));
    for (std::string& label : trace) {
        label = static_cast<char>('a' + input.ConsumeIntegralInRange(0, 7));
    }
    const EventLog log = testing::make_log({trace, {model.activities.front()}});
    const Check check(log, describe(model, "net", ""), {.check = {.ongoing = ongoing, .method = Method::alignments}});
    BatchResult outputs = run_in_clear(model.program, check.batches().front());
    const AlignmentCost found = *testing::finished(check, outputs.lanes).variants.front().aligned;
    const int least = testing::least_cost(net, trace, ongoing).value();
    if (found.cost != least) {
        std::abort();
    }

    LaneOutputs& lane = outputs.lanes.front();
    while (input.remaining_bytes() > 0) {
        std::vector<std::int64_t>& values = lane[input.ConsumeIntegralInRange<std::size_t>(0, lane.size() - 1)];
        values[input.ConsumeIntegralInRange<std::size_t>(0, values.size() - 1)] = input.ConsumeIntegral<std::int16_t>();
    }
    try {
        static_cast<void>(testing::finished(check, outputs.lanes));
    } catch (const Error& error) {
        if (error.code() != ErrorCode::invalid_message) {
            throw;
        }
    }
    return 0;
}
