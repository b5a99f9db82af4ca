#include "report/report.hpp"

namespace blindfit {

void write_result(const SavedResult& saved, ResultFormat format, const TextSink& sink, Notes& notes, Look look) {
    switch (format) {
        case ResultFormat::text:
            sink(summary_text(saved.result, look));
            break;
        case ResultFormat::json:
            write_result_json(saved, sink);
            break;
        case ResultFormat::csv:
            sink(result_csv(saved.result));
            break;
        case ResultFormat::html:
            sink(report_html(saved, notes, look.spelling));
            break;
        case ResultFormat::deviations_csv:
            write_deviations_csv(saved.result, sink);
            break;
        case ResultFormat::summary_text:
            sink(audit_summary_text(saved.result));
            break;
        case ResultFormat::summary_json:
            sink(audit_summary_json(saved.result));
            break;
    }
}

std::string format_result(const SavedResult& saved, ResultFormat format, Spelling spelling) {
    Notes undrawn;  // Without Graphviz the page still has the net's table.
    std::string text;
    write_result(saved, format, [&](std::string_view piece) { text += piece; }, undrawn, {spelling});
    return text;
}

}  // namespace blindfit
