#include "report/alignment_text.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <span>

#include "core/text.hpp"
#include "core/wording.hpp"

namespace blindfit {
namespace {

std::span<const AlignedMove> moves_of(const VariantResult& variant) {
    return variant.alignment ? std::span(*variant.alignment) : std::span<const AlignedMove>();
}

std::string deviation_text(const CheckResult& result, const AlignedMove& move) {
    return (move.kind == AlignedMove::Kind::model ? "skips " : "extra ") + result.activity_of(move);
}

}  // namespace

std::string deviations_text(const CheckResult& result, const VariantResult& variant) {
    std::vector<std::string> phrases;
    std::size_t events = 0;
    for (const AlignedMove& move : moves_of(variant)) {
        events += move.kind == AlignedMove::Kind::model ? 0 : 1;
        if (move.kind != AlignedMove::Kind::both) {
            phrases.push_back(deviation_text(result, move) +
                              (move.kind == AlignedMove::Kind::log ? fmt::format(" (event {})", events) : ""));
        }
    }
    return fmt::to_string(fmt::join(phrases, ", "));
}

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

std::string common_deviations_text(const CheckResult& result) {
    constexpr std::size_t listed = 5;
    std::map<std::string, std::size_t> cases;
    for (const VariantResult& variant : result.variants) {
        std::set<std::string> own;
        for (const AlignedMove& move : moves_of(variant)) {
            if (move.kind != AlignedMove::Kind::both && own.insert(deviation_text(result, move)).second) {
                cases[deviation_text(result, move)] += variant.cases;
            }
        }
    }
    std::vector<std::pair<std::string, std::size_t>> ranked(cases.begin(), cases.end());
    std::ranges::stable_sort(ranked, std::greater(), [](const auto& entry) { return entry.second; });
    std::string text;
    for (const auto& [phrase, count] : std::span(ranked).first(std::min(ranked.size(), listed))) {
        text += fmt::format("  {:>13}  {}\n", counted(count, "case"), printable(phrase));
    }
    return text;
}

std::string cost_range(const AlignmentCost& aligned) {
    return aligned.optimal() ? std::to_string(aligned.cost) : fmt::format("{}-{}", aligned.lower_bound, aligned.cost);
}

std::string moves_text(const CheckResult& result, const VariantResult& variant) {
    std::string text;
    if (variant.aligned && !variant.aligned->optimal()) {
        text = fmt::format("  Not proved optimal: this costs {}, and the best may cost as little as {}\n",
                           variant.aligned->cost, variant.aligned->lower_bound);
    }
    std::size_t events = 0;
    for (const AlignedMove& move : moves_of(variant)) {
        const bool is_event = move.kind != AlignedMove::Kind::model;
        text += fmt::format("  {:>3}  {}{}\n", is_event ? std::to_string(++events) : "",
                            printable(result.activity_of(move)),
                            move.kind == AlignedMove::Kind::both ? ""
                            : is_event                           ? "  <- extra: in the log only"
                                                                 : "  <- skipped: in the model only");
    }
    if (variant.next_activities) {
        text += fmt::format("  May come next: {}\n", quote_some(next_activities(result, variant), SIZE_MAX));
    }
    return text;
}

}  // namespace blindfit
