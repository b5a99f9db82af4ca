// Whatever the reader of saved results accepts can be written in every form, and reads back the same.
#include <cstdlib>

#include "blindfit/error.hpp"
#include "core/bytes.hpp"
#include "core/text.hpp"
#include "report/report.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    using namespace blindfit;
    SavedResult saved;
    try {
        saved = parse_result(as_text({data, size}), "input");
    } catch (const Error&) {
        return 0;
    }
    const std::string json = result_json(saved);
    if (result_json(parse_result(json, "copy")) != json) {
        std::abort();
    }
    saved.net.reset();  // Drawing it would start a process for each input.
    Notes notes;
    const std::string page = report_html(saved, notes);
    for (const std::string& text : {json, page, summary_text(saved.result), result_csv(saved.result),
                                    explanation_text(saved), format_result(saved, ResultFormat::deviations_csv),
                                    audit_summary_text(saved.result), audit_summary_json(saved.result)}) {
        if (text.find('\x1b') != std::string::npos || find_invalid_utf8(text)) {
            std::abort();
        }
    }
    std::size_t script_tags = 0;
    for (std::size_t at = 0; (at = page.find("<script", at)) != std::string::npos; ++at) {
        ++script_tags;
    }
    if (script_tags != 2) {
        std::abort();
    }
    return 0;
}
