// The model owner, given forged requests: it refuses each as invalid or answers it, and can always finish the batch.

#include <cstdlib>

#include "blindfit/error.hpp"
#include "engine/model_owner/engines.hpp"
#include "forge.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    namespace bfv = blindfit::bfv;
    FuzzedDataProvider input(data, size);
    const auto program = std::make_shared<blindfit::Program>(bfv::forge::program(input));
    const blindfit::BatchPlan plan = bfv::forge::plan(input);
    const auto owner = model_owner_engine(blindfit::EngineKind::bfv).start(program, plan);
    for (std::uint32_t turn = 0; !owner->finished();) {
        const bool sound = input.remaining_bytes() == 0;
        try {
            static_cast<void>(owner->reply(
                bfv::forge::message(input, bfv::MessageKind::request, turn, owner->next_request_bytes()), {}));
            ++turn;
        } catch (const blindfit::Error& error) {
            if (sound || error.code() != blindfit::ErrorCode::invalid_message || owner->finished()) {
                std::abort();
            }
        }
    }
    return 0;
}
