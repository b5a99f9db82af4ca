#include "input/zip.hpp"

#include "read_and_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit;
    if (!is_zip(as_text({data, size}))) {
        return -1;
    }
    fuzz::read_and_check(as_text({data, size}), "log.zip", {});
    return 0;
}
