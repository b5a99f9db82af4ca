#include "log/archives.hpp"
#include "read_and_check.hpp"

// Checksums would stop nearly every change to a whole workbook. So the input is the content of its parts, with form
// feeds between them, and those that it leaves out are sound.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit;
    const std::vector<std::string_view> pieces = fuzz::split_at_form_feeds(as_text({data, size}));
    const std::vector<std::string> names{"xl/log.xml",      "xl/strings.xml", "xl/styles.xml",
                                         "xl/workbook.xml", "xl/other.xml",   "xl/_rels/workbook.xml.rels",
                                         "_rels/.rels"};
    testing::Members parts = testing::workbook_parts("");
    for (std::size_t at = 0; at < std::min(pieces.size(), names.size()); ++at) {
        parts[names[at]] = pieces[at];
    }
    LogOptions options = fuzz::options_for(size);
    options.sheet = size % 8 == 7 ? std::optional("2") : std::nullopt;
    fuzz::read_and_check(testing::zip_of(parts), "log.xlsx", options);
    return 0;
}
