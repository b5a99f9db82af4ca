#include "log/labels/activity_map.hpp"
#include "read_and_check.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit;
    LogOptions options;
    try {
        options.activity_map = parse_activity_map(as_text({data, size}), "map.csv");
    } catch (const Error& error) {
        fuzz::require(printable(error.what()) == error.what());
        return 0;
    }
    fuzz::check_log(read_log_files(std::vector<File>{{"log.csv", "case,activity\nc,a\nc,b\nd,a\n"}}, options));
    return 0;
}
