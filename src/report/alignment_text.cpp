#include "report/alignment_text.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <span>

#include "core/text.hpp"

namespace blindfit {
namespace {

std::span<const AlignedMove> moves_of(const VariantResult& variant) {
    return variant.alignment ? std::span(*variant.alignment) : std::span<const AlignedMove>();
}

std::string remark_on(const AlignedMove& move, const std::optional<DeviationKind>& kind) {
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

std::vector<std::string> skipped_activities(const CheckResult& result, const VariantResult& variant) {
    std::vector<std::string> names;
    for (const AlignedMove& move : moves_of(variant)) {
        if (move.kind == AlignedMove::Kind::model) {
            names.push_back(result.activity_of(move));
        }
    }
    return names;
}

std::vector<std::string> next_activities(const CheckResult& result, const VariantResult& variant) {
    std::vector<std::string> names;
    for (std::size_t i = 0; variant.next_activities && i < variant.next_activities->size(); ++i) {
        names.push_back(result.model_activities[(*variant.next_activities)[i]]);
    }
    return names;
}

std::string cost_range(const AlignmentCost& aligned) {
    return aligned.optimal() ? std::to_string(aligned.cost) : fmt::format("{}-{}", aligned.lower_bound, aligned.cost);
}

std::string moves_text(const CheckResult& result, const VariantResult& variant, const VariantDiagnosis& diagnosis) {
    std::string text;
    if (variant.aligned && !variant.aligned->optimal()) {
        text = fmt::format("  Not proved optimal: this costs {}, and the best may cost as little as {}\n",
                           variant.aligned->cost, variant.aligned->lower_bound);
    }
    std::size_t events = 0;
    for (std::size_t at = 0; at < diagnosis.moves.size(); ++at) {
        const AlignedMove& move = moves_of(variant)[at];
        text +=
            fmt::format("  {:>3}  {}{}\n", move.kind == AlignedMove::Kind::model ? "" : std::to_string(++events),
                        printable(own_name(result, result.activity_of(move))), remark_on(move, diagnosis.moves[at]));
    }
    if (variant.next_activities) {
        std::vector<std::string> next = next_activities(result, variant);
        std::ranges::transform(next, next.begin(), [&](const std::string& name) { return own_name(result, name); });
        text += fmt::format("  May come next: {}\n", quote_some(next, SIZE_MAX));
    }
    return text;
}

}  // namespace blindfit
