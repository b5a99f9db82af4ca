// All that a client sends, through the service and into the engine. The first byte chooses the call.
#include <cstdlib>

#include "rpc/server/service.hpp"
#include "script.hpp"

namespace blindfit::rpc {
namespace {

Service make_service() {
    const PetriNet net{{{"start", 1, 0}, {"end", 0, 1}}, {{"only", "a", {{PlaceId{0}}}, {{PlaceId{1}}}}}};
    ServedModel model = PreparedModel(net, {.salt = "salt"});
    model.digests.fill("digest");  // So that the seeds outlast changes to the compiler.
    ServedModel aligned = PreparedModel(net, {.compile = {.method = Method::alignments}, .salt = "salt"});
    aligned.digests = model.digests;
    return {Catalogue({model, aligned}), {}};
}

void serve(std::string_view input) {
    static Service service = make_service();
    Script client(input.substr(1));
    const CallRecord record =
        service.handle({std::string(input[0] == 'D' ? describe_method : run_batch_method)}, client);
    if (record.status == Status::internal || record.status == Status::busy) {
        std::abort();  // No input may cause a fault, or keep its place after it has ended.
    }
}

}  // namespace
}  // namespace blindfit::rpc

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    if (size > 0) {
        blindfit::rpc::serve(blindfit::as_text({data, size}));
    }
    return 0;
}
