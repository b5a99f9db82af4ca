// The tfhe engine's messages to the model owner, in a request file and one event at a time, on the simulated scheme.
#include <cstdlib>

#include "blindfit/error.hpp"
#include "description/description_json.hpp"
#include "engine/tfhe/simulation.hpp"
#include "offline/model_owner/evaluate.hpp"

namespace blindfit {
namespace {

constexpr tfhe::Allowance small_allowance{.lanes = 4, .steps = 12};

const PreparedModel& served_model() {
    static const PreparedModel model({{{"start", 1}, {"middle"}, {"end", 0, 1}},
                                      {{"a", "a", {{PlaceId{0}}}, {{PlaceId{1}}}},
                                       {"b", "b", {{PlaceId{1}}}, {{PlaceId{2}}}},
                                       {"back", std::nullopt, {{PlaceId{1}}}, {{PlaceId{0}}}}}},
                                     {.compile = {.disclosure = Disclosure::markings}, .engine = EngineKind::tfhe});
    return model;
}

void answer_file(ByteView message) try {
    static const std::string json = to_json(served_model().description());
    const offline::Envelope request{.key_id = "0123456789abcdef", .parts = {json, as_text(message)}};
    static_cast<void>(
        offline::evaluate(request, served_model(), small_allowance, {}, testing::SimulatedEvaluationKey::load));
} catch (const Error& error) {
    if (error.code() != ErrorCode::invalid_file) {
        std::abort();
    }
}

/// Each message follows a byte that gives its length.
void answer_stream(ByteView input) try {
    tfhe::ModelOwner model_owner(served_model().program_for_batch(), small_allowance,
                                 testing::SimulatedEvaluationKey::load);
    while (!input.empty() && input.front() < input.size()) {
        static_cast<void>(model_owner.reply(input.subspan(1, input.front())));
        input = input.subspan(1 + input.front());
    }
} catch (const Error& error) {
    if (error.code() != ErrorCode::invalid_message) {
        std::abort();
    }
}

}  // namespace
}  // namespace blindfit

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    blindfit::answer_file({data, size});
    blindfit::answer_stream({data, size});
    return 0;
}
