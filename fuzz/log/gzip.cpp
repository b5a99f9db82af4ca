#include "input/source.hpp"

#include "read_and_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit;
    if (!is_gzip(as_text({data, size}))) {
        return -1;
    }
    fuzz::read_and_check(as_text({data, size}), "log.gz", {});
    return 0;
}
