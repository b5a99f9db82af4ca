#include "report/phrases.hpp"

#include <fmt/ranges.h>

#include "core/text.hpp"

namespace blindfit {
namespace {

std::string remark_on(const NamedMove& move) {
    const std::optional<DeviationKind>& kind = move.deviation;
    if (!kind) {
        return "";
    }
    const bool in_log = move.kind == AlignedMove::Kind::log;
    return fmt::format("  <- {}: {}", kind_name(*kind),
                       kind == DeviationKind::out_of_order ? (in_log ? "it happened here" : "it belonged here")
                       : in_log                            ? "in the log only"
                                                           : "in the model only");
}

}  // namespace

std::string moves_text(const CheckResult& result, const VariantResult& variant, const VariantDiagnosis& diagnosis) {
    std::string text;
    if (diagnosis.is_retold) {
        text += "  A plainer reading than the cheapest alignment:\n";
    }
    std::size_t events = 0;
    for (const NamedMove& move : diagnosis.moves) {
        text += fmt::format("  {:>3}  {}{}\n", move.kind == AlignedMove::Kind::model ? "" : std::to_string(++events),
                            printable(move.name), remark_on(move));
    }
    if (variant.next_activities) {
        text += fmt::format("  May come next: {}\n", quote_some(next_activities(result, variant), SIZE_MAX));
    }
    return text;
}

}  // namespace blindfit
