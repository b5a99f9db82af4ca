// All that a client sends, through the service and into the engine. The first byte chooses the call.
#include "script.hpp"
#include "service.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit::rpc;
    if (size > 0) {
        Script client(blindfit::as_text({data + 1, size - 1}));
        handle_soundly({std::string(data[0] == 'D' ? describe_method : run_batch_method)}, client);
    }
    return 0;
}
