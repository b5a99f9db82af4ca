#include "read_and_check.hpp"

// The files of one log, with form feeds between them.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit;
    std::vector<File> files;
    for (const std::string_view content : fuzz::split_at_form_feeds(as_text({data, size}))) {
        files.push_back({"part" + std::to_string(files.size()), std::string(content)});
    }
    fuzz::read_and_check(files, fuzz::options_for(size));
    return 0;
}
