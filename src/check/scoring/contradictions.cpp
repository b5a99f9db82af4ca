#include "check/scoring/scoring.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "check/scoring/scorers.hpp"

namespace blindfit {
namespace {

/// Another program that saves the file again may keep fewer digits.
bool nearly_equal(const std::optional<double>& left, const std::optional<double>& right) {
    return left && right ? std::abs(*left - *right) < 1e-6 : left == right;
}

bool is_coherent(const CheckResult& result, const VariantResult& variant) {
    if (variant.is_fit && variant.unknown_events > 0) {
        return false;
    }
    if (result.method == Method::track && result.disclosure != Disclosure::verdict) {
        return !variant.counts && !variant.fitness && variant.steps_left && variant.deviating_events &&
               variant.deviating_events->size() == variant.timings.size() && variant.is_fit == variant.timings.empty();
    }
    if (result.disclosure == Disclosure::verdict) {
        return !variant.counts && !variant.aligned && !variant.fitness && !variant.alignment && !variant.steps_left &&
               variant.timings.empty();
    }
    if (result.method == Method::replay) {
        const std::optional<TokenCounts>& counts = variant.counts;
        if (!counts ||
            !nearly_equal(variant.fitness, replay_fitness(variant, result.counting, result.scores_unknown_events))) {
            return false;
        }
        // By the paper's counting, a case can fail with counters that look perfect.
        const bool is_clean = counts->missing == 0 && counts->remaining == 0 && variant.unknown_events == 0;
        return variant.is_fit ? is_clean : !is_clean || result.counting == Counting::paper;
    }
    const std::optional<AlignmentCost>& aligned = variant.aligned;
    return aligned && variant.is_fit == (aligned->cost == 0) &&
           nearly_equal(variant.fitness, alignment_fitness(aligned->cost, aligned->worst)) &&
           (!variant.alignment || cost_of(*variant.alignment) == aligned->cost);
}

}  // namespace

std::optional<std::string> find_contradiction(const CheckResult& stored) {
    std::set<std::string_view> unknown;
    for (const UnknownActivity& activity : stored.unknown_activities) {
        unknown.insert(activity.name);
    }
    const auto is_unknown = [&](ActivityId id) { return unknown.contains(stored.activities[index_of(id)]); };
    for (std::size_t at = 0; at < stored.variants.size(); ++at) {
        if (std::cmp_not_equal(std::ranges::count_if(stored.variants[at].trace, is_unknown),
                               stored.variants[at].unknown_events)) {
            return fmt::format("unknown_activities contradicts variants[{}]", at);
        }
        if (!is_coherent(stored, stored.variants[at])) {
            return fmt::format("the verdict and the figures of variants[{}] contradict each other", at);
        }
    }
    CheckResult scored{.counting = stored.counting,
                       .disclosure = stored.disclosure,
                       .variants = stored.variants,
                       .method = stored.method,
                       .scores_unknown_events = stored.scores_unknown_events};
    score_log(scored);
    for (const auto& [name, agrees] :
         {std::pair("percentage_of_fitting_traces",
                    nearly_equal(stored.percentage_of_fitting_traces, scored.percentage_of_fitting_traces)),
          std::pair("log_fitness", nearly_equal(stored.log_fitness, scored.log_fitness)),
          std::pair("average_trace_fitness", nearly_equal(stored.average_trace_fitness, scored.average_trace_fitness)),
          std::pair("a total of tokens", stored.totals == scored.totals)}) {
        if (!agrees) {
            return fmt::format("{} contradicts its cases", name);
        }
    }
    return std::nullopt;
}

}  // namespace blindfit
