#include "report/report.hpp"

namespace blindfit {

std::string format_result(const SavedResult& saved, ResultFormat format) {
    Notes undrawn;  // Without Graphviz the page still has the net's table.
    switch (format) {
        case ResultFormat::json:
            return result_json(saved);
        case ResultFormat::csv:
            return result_csv(saved.result);
        case ResultFormat::html:
            return report_html(saved, undrawn);
        case ResultFormat::text:
            break;
    }
    return summary_text(saved.result);
}

}  // namespace blindfit
