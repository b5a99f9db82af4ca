#include "read_and_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit;
    const std::string_view content = as_text({data, size});
    if (content.find('<') == std::string_view::npos) {
        return -1;
    }
    fuzz::read_and_check(content, "log.xes", fuzz::options_for(size));
    return 0;
}
