#include "deviations/deviations.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <span>

#include "core/wording.hpp"
#include "deviations/move_naming.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit {
namespace {

struct KindWords {
    std::string_view name;
    std::string_view title;
};

constexpr std::array<KindWords, 13> kind_words{{
    {"skipped", "Skipped"},
    {"extra", "Extra"},
    {"repeated", "Repeated"},
    {"out of order", "Out of order"},
    {"stopped early", "Stopped early"},
    {"not in the model", "Not in the model"},
    {"not allowed", "Not allowed at that point"},
    {"did not reach the end", "Did not reach the end"},
    {"missing tokens", "A step is missing, extra or out of order"},
    {"left work undone", "Left work undone"},
    {"ahead of its turn", "Ahead of its turn"},
    {"out of place", "Out of place"},
    {"unexplained", "Deviated in a way that this result does not show"},
}};
static_assert(kind_words.size() == static_cast<std::size_t>(DeviationKind::unexplained) + 1);

/// What is known without an alignment: the unknown activities, the events that lacked tokens, and the counters.
std::vector<Finding> findings_without_moves(const CheckResult& result, const VariantResult& variant,
                                            const std::set<std::string>& unknown) {
    std::vector<Finding> findings;
    const std::vector<std::size_t> lacked = variant.deviating_events.value_or(std::vector<std::size_t>());
    for (std::size_t event = 0; event < variant.trace.size(); ++event) {
        const std::string& activity = result.activities[index_of(variant.trace[event])];
        if (unknown.contains(activity)) {
            findings.push_back({DeviationKind::not_in_model, event + 1, own_name(result, activity)});
        } else if (const auto at = std::ranges::find(lacked, event); at != lacked.end() && !variant.timings.empty()) {
            const bool is_ahead = variant.timings[at - lacked.begin()] == Timing::ahead;
            findings.push_back(
                {is_ahead ? DeviationKind::ahead : DeviationKind::out_of_place, event + 1, own_name(result, activity),
                 fmt::format("{}{}",
                             is_ahead ? "a step before it is missing" : "it is repeated, late, or of another branch",
                             at == lacked.begin() ? "" : " (a best guess)")});
        } else if (at != lacked.end()) {
            findings.push_back({DeviationKind::not_allowed, event + 1, own_name(result, activity),
                                "a step before it is missing, or it is itself extra or out of order"});
        }
    }
    const TokenCounts counts = variant.counts.value_or(TokenCounts());
    if (lacked.empty() && counts.missing > 0) {
        // If no event lacked a token, the final marking did. The paper's counting takes no final marking.
        findings.push_back(
            variant.deviating_events && result.counting == Counting::standard
                ? Finding{DeviationKind::end_not_reached, variant.trace.size() + 1, std::nullopt,
                          "each event was allowed, but the model needs more to finish"}
                : Finding{.kind = DeviationKind::missing_tokens, .detail = counted(counts.missing, "missing token")});
    } else if (lacked.empty() && counts.remaining > 0) {
        findings.push_back({.kind = DeviationKind::work_left, .detail = counted(counts.remaining, "remaining token")});
    }
    const std::int64_t moves = variant.aligned ? variant.aligned->cost - std::ssize(findings) : 0;
    if (moves > 0) {
        findings.push_back({.detail = counted(moves, "skipped or extra step")});
    }
    return findings;
}

Finding as_saved(const SavedFinding& saved) {
    const std::size_t kind = std::ranges::find(kind_words, saved.kind, &KindWords::name) - kind_words.begin();
    return {std::min(static_cast<DeviationKind>(kind), DeviationKind::unexplained), saved.position, saved.activity,
            saved.detail};
}

std::string stretch_text(const std::vector<std::string>& steps) {
    constexpr std::size_t most_named = 3;
    return steps.size() > most_named ? fmt::format("{} steps, from {} to {}", steps.size(), steps.front(), steps.back())
                                     : fmt::to_string(fmt::join(steps, ", "));
}

bool is_skip(const Finding& finding) {
    return finding.kind == DeviationKind::skipped && finding.activity;
}

void mark_stretches(std::vector<Finding>& findings) {
    for (auto first = findings.begin(); first != findings.end();) {
        std::vector<std::string> steps;
        for (auto each = first; each != findings.end() && is_skip(*each) && each->position == first->position; ++each) {
            steps.push_back(*each->activity);
            each->stretch = "";
        }
        first->stretch = steps.size() > 1 ? std::optional(stretch_text(steps)) : std::nullopt;
        first += std::max<std::size_t>(steps.size(), 1);
    }
}

/// For each skipped step, the text for it and those that are skipped in just the same places.
std::map<std::string, std::string> steps_skipped_together(const Diagnosis& diagnosis) {
    using Places = std::vector<std::pair<std::size_t, std::optional<std::size_t>>>;  // Variants and positions.
    std::map<std::string, Places> places;
    std::vector<std::string> in_order;
    for (std::size_t variant = 0; variant < diagnosis.variants.size(); ++variant) {
        for (const Finding& finding : diagnosis.variants[variant].findings) {
            if (is_skip(finding)) {
                in_order.insert(in_order.end(), places.contains(*finding.activity) ? 0 : 1, *finding.activity);
                places[*finding.activity].emplace_back(variant, finding.position);
            }
        }
    }
    std::map<Places, std::vector<std::string>> groups;
    std::ranges::for_each(in_order, [&](const std::string& step) { groups[places[step]].push_back(step); });
    std::map<std::string, std::string> texts;
    std::ranges::for_each(in_order, [&](const std::string& step) { texts[step] = stretch_text(groups[places[step]]); });
    return texts;
}

/// Fills in the causes, ranked, and each finding's place among them.
void rank_causes(const CheckResult& result, Stretches stretches, Diagnosis& diagnosis) {
    using Key = std::pair<DeviationKind, std::optional<std::string>>;
    const std::map<std::string, std::string> together = steps_skipped_together(diagnosis);
    const auto key_of = [&](const Finding& finding) {
        return Key(finding.kind, stretches == Stretches::whole && is_skip(finding) ? together.at(*finding.activity)
                                                                                   : finding.activity);
    };
    std::map<Key, Cause> causes;
    for (std::size_t variant = 0; variant < result.variants.size(); ++variant) {
        const std::size_t cases = result.variants[variant].cases;
        std::set<const Cause*> seen;
        for (const Finding& finding : diagnosis.variants[variant].findings) {
            const Key key = key_of(finding);
            Cause& cause = causes.try_emplace(key, Cause{key.first, key.second}).first->second;
            cause.deviations += cases;
            cause.cases += seen.insert(&cause).second ? cases : 0;
        }
    }
    std::ranges::transform(causes, std::back_inserter(diagnosis.causes), [](const auto& each) { return each.second; });
    std::ranges::stable_sort(diagnosis.causes, std::greater(),
                             [](const Cause& cause) { return std::pair(cause.cases, cause.deviations); });
    std::map<Key, std::size_t> ranks;
    for (const Cause& cause : diagnosis.causes) {
        ranks.try_emplace({cause.kind, cause.activity}, ranks.size());
    }
    for (VariantDiagnosis& variant : diagnosis.variants) {
        for (Finding& finding : variant.findings) {
            finding.cause = ranks.at(key_of(finding));
        }
    }
}

}  // namespace

std::string_view kind_name(DeviationKind kind) {
    return kind_words.at(static_cast<std::size_t>(kind)).name;
}

std::string cause_text(const Cause& cause) {
    const std::string_view title = kind_words.at(static_cast<std::size_t>(cause.kind)).title;
    if (!cause.activity) {
        return std::string(title) + (cause.kind == DeviationKind::stopped_early ? ", before any step" : "");
    }
    return fmt::format("{}{} {}", title, cause.kind == DeviationKind::stopped_early ? " after" : ":", *cause.activity);
}

std::string own_name(const CheckResult& result, std::string_view activity) {
    constexpr std::size_t most = 3;
    const auto found = result.log_names.find(std::string(activity));
    if (found == result.log_names.end()) {
        return std::string(activity);
    }
    const std::span names(found->second);
    return fmt::format("{}{}", fmt::join(names.first(std::min(names.size(), most)), " / "),
                       names.size() > most ? fmt::format(" / ... ({})", activity) : "");
}

Diagnosis diagnose(const CheckResult& result, Stretches stretches) {
    std::set<std::string> unknown;
    for (const UnknownActivity& activity : result.unknown_activities) {
        unknown.insert(activity.name);
    }
    Diagnosis diagnosis;
    for (const VariantResult& variant : result.variants) {
        VariantDiagnosis& own = diagnosis.variants.emplace_back();
        if (variant.alignment) {
            own = name_moves(result, variant, unknown);
        } else if (!variant.is_fit) {
            own.findings = findings_without_moves(result, variant, unknown);
        }
        if (!variant.saved_findings.empty()) {
            own.findings.resize(variant.saved_findings.size());
            std::ranges::transform(variant.saved_findings, own.findings.begin(), as_saved);
        }
        mark_stretches(own.findings);
        if (!variant.is_fit && own.findings.empty()) {
            own.findings.emplace_back();
        }
        diagnosis.unfit_cases += variant.is_fit ? 0 : variant.cases;
    }
    rank_causes(result, stretches, diagnosis);
    return diagnosis;
}

std::vector<std::string> next_activities(const CheckResult& result, const VariantResult& variant) {
    std::vector<std::string> names;
    for (std::size_t i = 0; variant.next_activities && i < variant.next_activities->size(); ++i) {
        names.push_back(own_name(result, result.model_activities[(*variant.next_activities)[i]]));
    }
    return names;
}

Message hint_at_open_cases(const CheckResult& result, const Diagnosis& diagnosis) {
    std::set<Trace> fitting;
    std::set<Trace::value_type> ends;
    for (const VariantResult& variant : result.variants) {
        if (variant.is_fit && !variant.trace.empty()) {
            fitting.insert(variant.trace);
            ends.insert(variant.trace.back());
        }
    }
    const auto only_stops = [](const Finding& finding) {
        return finding.kind == DeviationKind::stopped_early || finding.kind == DeviationKind::end_not_reached;
    };
    std::size_t open = 0;
    for (std::size_t at = 0; at < result.variants.size() && result.method != Method::track; ++at) {
        const VariantResult& variant = result.variants[at];
        const auto longer = fitting.upper_bound(variant.trace);
        const bool starts_a_run =
            longer != fitting.end() && std::ranges::mismatch(variant.trace, *longer).in1 == variant.trace.end();
        // Counters do not say which token is missing. If it is one, and no event ends a fitting case, it may be the
        // last.
        const bool lacks_an_end = variant.counts && variant.counts->missing == 1 && !variant.deviating_events &&
                                  variant.unknown_events == 0 &&
                                  std::ranges::none_of(variant.trace, [&](auto event) { return ends.contains(event); });
        if (!variant.is_fit && !variant.ongoing &&
            (starts_a_run || lacks_an_end || std::ranges::all_of(diagnosis.variants[at].findings, only_stops))) {
            open += variant.cases;
        }
    }
    // Whoever has said which cases are open needs no hint.
    if (open < 2 || 4 * open < diagnosis.unfit_cases || result.evidence.options.contains("ongoing")) {
        return {};
    }
    return compose(
        "{} of these may just be open. See how far they are with {}, or judge only their steps so far with {}.",
        format_count(open), option::method.with("track"), option::ongoing);
}

std::optional<std::string> time_of(const Finding& finding, const Case& each) {
    if (!finding.position || each.times.empty()) {
        return std::nullopt;
    }
    return iso_text(each.times[std::min(*finding.position, each.times.size()) - 1]);
}

void for_each_deviation(const CheckResult& result, const std::function<void(Deviation)>& take) {
    const Diagnosis diagnosis = diagnose(result);
    for (const Case& each : result.cases) {
        for (const Finding& finding : diagnosis.variants[each.variant].findings) {
            take({each.id, finding.position, time_of(finding, each), finding.activity,
                  std::string(kind_name(finding.kind)), finding.detail, each.attributes});
        }
    }
}

}  // namespace blindfit
