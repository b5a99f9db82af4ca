#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "core/option.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "report/orders_text.hpp"
#include "report/phrases.hpp"
#include "report/report.hpp"

namespace blindfit {
namespace {

constexpr std::size_t listed_variants = 10;
constexpr std::size_t listed_causes = 10;
constexpr std::size_t listed_activities = 10;
constexpr std::size_t label_column = 25;

std::string bold(const std::string& text, Look look) {
    return look.colour ? fmt::format("\x1b[1m{}\x1b[0m", text) : text;
}

std::string score(double value, double perfect, int decimals) {
    return fmt::format("{:.{}f}", rounded_score(value, perfect, decimals), decimals);
}

std::string fitness_text(const std::optional<double>& fitness) {
    return fitness ? score(*fitness, 1, 4) : "undefined";
}

/// The paper's counting can give negative counters.
std::string signed_count(std::int64_t count) {
    return (count < 0 ? "-" : "") + format_count(static_cast<std::uint64_t>(std::abs(count)));
}

Message figure(const std::string& label, const Message& value) {
    return compose("  {:<{}}{}\n", label, label_column - 2, value);
}

std::string novelty_text(const CheckResult& result) {
    std::size_t variants = 0;
    std::size_t cases = 0;
    std::size_t unfit = 0;
    for (const VariantResult& variant : result.variants) {
        variants += variant.is_reused ? 0 : 1;
        cases += variant.is_reused ? 0 : variant.cases;
        unfit += variant.is_reused || variant.is_fit ? 0 : variant.cases;
    }
    return variants == 0 ? "none; all are reused"
                         : fmt::format("{}, with {}, of which {} not fit; {} reused", format_count(variants),
                                       counted(cases, "case"), counted(unfit, "does", "do"),
                                       counted(result.variants.size() - variants, "is", "are"));
}

Message headline(const CheckResult& result, const Diagnosis& diagnosis, Look look) {
    std::size_t events = 0;
    std::size_t fitting = 0;
    std::size_t ongoing = 0;
    std::size_t undefined = 0;
    for (const VariantResult& variant : result.variants) {
        events += variant.cases * variant.trace.size();
        fitting += variant.is_fit ? variant.cases : 0;
        ongoing += variant.ongoing ? variant.cases : 0;
        undefined += variant.counts && !variant.fitness ? variant.cases : 0;
    }
    Message text = fmt::format("{} against {}: {}, {}, {}\n\n", printable(result.evidence.log_name),
                               printable(result.evidence.model_name), counted(result.cases.size(), "case"),
                               counted(events, "event"), counted(result.variants.size(), "variant"));
    if (result.method == Method::track) {
        text += orders_text(result, diagnosis, look.spelling) + "\n";
    } else if (result.has_fitness()) {
        text += figure("Log fitness", bold(fitness_text(result.log_fitness), look));
        text += figure("Average trace fitness", fitness_text(result.average_trace_fitness));
    } else {
        text += figure("Log fitness", result.model_source == ModelSource::net
                                          ? compose("left out by {}", option::disclose.with("verdict"))
                                          : "withheld: the model owner discloses verdicts only");
    }
    text +=
        figure("Fitting cases", fmt::format("{} of {} ({}%)", format_count(fitting), format_count(result.cases.size()),
                                            score(result.percentage_of_fitting_traces, 100, 1)));
    if (result.evidence.options.contains("reuse")) {
        text += figure("New variants", novelty_text(result));
    }
    if (!result.unchecked.empty()) {
        std::vector<std::string> ids(result.unchecked.size());
        std::ranges::transform(result.unchecked, ids.begin(), &UncheckedCase::id);
        text += figure("Unchecked cases",
                       compose("{}, over {}: {}", format_count(ids.size()), option::max_events, quote_some(ids)));
    }
    if (result.dropped_events > 0) {
        text += figure("Dropped events", format_count(result.dropped_events) + ", by their lifecycle or as ignored");
    }
    if (ongoing > 0 && result.method != Method::track) {
        text += figure("Ongoing cases", format_count(ongoing) + ", of which no final marking is demanded");
    }
    if (const auto& totals = result.totals) {
        text += figure("Tokens", fmt::format("{} produced, {} consumed, {} missing, {} remaining",
                                             signed_count(totals->produced), signed_count(totals->consumed),
                                             signed_count(totals->missing), signed_count(totals->remaining)));
    }
    for (const std::string_view limit : limits_of(result)) {
        text += fmt::format("  {}\n", limit);
    }
    if (result.counting == Counting::paper && result.totals && (undefined > 0 || !result.log_fitness)) {
        text +=
            "\n" +
            hanging(
                "", 0,
                spell(
                    compose("The paper's counting leaves the fitness of {} undefined. With {}, every case has one.",
                            undefined > 0 ? counted(undefined, "case") : "the log", option::counting.with("standard")),
                    look.spelling));
    }
    return text;
}

/// The commonest causes, and how many of the cases that do not fit they leave over.
Message causes_text(const CheckResult& result, const Diagnosis& diagnosis, Look look) {
    if (diagnosis.unfit_cases == 0) {
        return "";
    }
    Message text = fmt::format("\n{} (a case can have several causes)\n",
                               bold(fmt::format("Why {} {} not fit", counted(diagnosis.unfit_cases, "case"),
                                                diagnosis.unfit_cases == 1 ? "does" : "do"),
                                    look));
    const std::size_t listed = std::min(diagnosis.causes.size(), listed_causes);
    for (const Cause& cause : std::span(diagnosis.causes).first(listed)) {
        text += fmt::format("  {:>13}  {}\n", counted(cause.cases, "case"), shortened(cause_text(cause), 100));
    }
    if (listed < diagnosis.causes.size()) {
        std::size_t rest = 0;
        for (std::size_t variant = 0; variant < result.variants.size(); ++variant) {
            const bool is_covered = std::ranges::any_of(diagnosis.variants[variant].findings,
                                                        [&](const Finding& finding) { return finding.cause < listed; });
            rest += is_covered || result.variants[variant].is_fit ? 0 : result.variants[variant].cases;
        }
        const std::string rarer = counted(diagnosis.causes.size() - listed, "rarer cause");
        text += rest == 0 ? fmt::format("  Some also have one of {}", rarer)
                          : fmt::format("  {:>13}  None of these, but one of {}", counted(rest, "case"), rarer);
        text += look.spelling == Spelling::command ? compose("; {} FILE.csv lists all\n", option::deviations) : "\n";
    }
    for (const Message& more : {hint_at_open_cases(result, diagnosis), account_of(result).how_to_get_more}) {
        text += more.text.empty() ? "" : "  " + more + "\n";
    }
    return text;
}

/// The first case of each variant that does not fit, worst first.
std::vector<const Case*> worst_cases(const CheckResult& result) {
    std::vector<const Case*> worst;
    std::vector<bool> seen(result.variants.size());
    for (const Case& each : result.cases) {
        if (!seen[each.variant] && !result.variants[each.variant].is_fit) {
            worst.push_back(&each);
        }
        seen[each.variant] = true;
    }
    std::ranges::stable_sort(worst, {}, [&](const Case* each) {
        const VariantResult& variant = result.variants[each->variant];
        return std::pair(variant.fitness.value_or(-1), -static_cast<std::int64_t>(variant.cases));
    });
    return worst;
}

std::string finding_text(const Finding& finding) {
    const std::string_view kind = kind_name(finding.kind);
    if (!finding.activity) {
        return std::string(kind);
    }
    if (finding.kind == DeviationKind::skipped || finding.kind == DeviationKind::stopped_early) {
        return fmt::format("{}{} {}", kind, finding.kind == DeviationKind::skipped ? ":" : " after",
                           finding.stretch.value_or(*finding.activity));
    }
    return fmt::format("{}: {} (event {})", kind, *finding.activity, finding.position.value_or(0));
}

/// What went wrong, where the events are disclosed, or else the end of the trace: starts tend to be alike.
std::string trace_text(const CheckResult& result, const VariantResult& variant, const std::vector<Finding>& findings) {
    constexpr std::size_t width = 52;
    const auto name = [&](std::size_t event) {
        return own_name(result, result.activities[index_of(variant.trace[event])]);
    };
    if (variant.deviating_events) {
        std::vector<std::string> phrases;
        for (const Finding& finding : findings) {
            phrases.insert(phrases.end(), finding.stretch == "" ? 0 : 1, finding_text(finding));
        }
        return shortened(fmt::to_string(fmt::join(phrases, ", ")), width);
    }
    if (variant.trace.empty()) {
        return "(no events)";
    }
    constexpr std::string_view skipped = "... > ";
    std::size_t first = variant.trace.size() - 1;
    std::string text = shortened(name(first), width - skipped.size());
    for (; first > 0; --first) {
        std::string longer = fmt::format("{} > {}", printable(name(first - 1)), text);
        if (longer.size() + (first > 1 ? skipped.size() : 0) > width) {
            return std::string(skipped) + text;
        }
        text = std::move(longer);
    }
    return text;
}

Message worst_cases_text(const CheckResult& result, const Diagnosis& diagnosis, Look look) {
    std::vector<const Case*> worst = worst_cases(result);
    if (worst.empty() || result.method == Method::track) {
        return "";
    }
    const std::size_t unlisted = worst.size() - std::min(worst.size(), listed_variants);
    worst.resize(worst.size() - unlisted);
    std::size_t id_width = 4;
    for (const Case* each : worst) {
        id_width = std::max(id_width, shortened(each->id, 40).size());
    }
    const bool has_scores = result.disclosure != Disclosure::verdict;
    const bool replays = result.method == Method::replay;
    const auto row = [&](const auto& id, const auto& alike, const std::string& scores, const auto& unknown,
                         const std::string& trace) {
        return fmt::format("  {:<{}}  {:>6}{}  {:>7}  {}\n", id, id_width, alike, has_scores ? scores : "", unknown,
                           trace);
    };
    Message text =
        "\n" + bold(has_scores ? "Worst cases" : "Cases that do not fit", look) + ", one for each variant\n" +
        row("case", "cases", replays ? "    fitness  missing  remaining" : "    fitness     cost", "unknown", "trace");
    for (const Case* each : worst) {
        const VariantResult& variant = result.variants[each->variant];
        const TokenCounts counts = variant.counts.value_or(TokenCounts());
        text += row(shortened(each->id, 40), format_count(variant.cases),
                    replays ? fmt::format("  {:>9}  {:>7}  {:>9}", fitness_text(variant.fitness), counts.missing,
                                          counts.remaining)
                            : fmt::format("  {:>9}  {:>7}", fitness_text(variant.fitness),
                                          variant.aligned ? std::to_string(variant.aligned->cost) : ""),
                    variant.unknown_events, trace_text(result, variant, diagnosis.variants[each->variant].findings));
    }
    if (unlisted > 0) {
        const Message way = compose("; {} FILE.html and {} show all", option::report, option::format.with("csv"));
        text +=
            compose("  and {}{}\n", counted(unlisted, "more variant"), look.spelling == Spelling::command ? way : "");
    }
    return text;
}

std::string cost_text(const CheckResult& result) {
    if (std::ranges::all_of(result.variants, &VariantResult::is_reused)) {
        return "\nNothing was sent, and no quota spent.\n";
    }
    if (result.engine == "clear") {
        return fmt::format("\nChecked without encryption in {}.\n", format_seconds(result.seconds));
    }
    return fmt::format("\nChecked under encryption ({}) in {}: {} sent and {} received in {}.\n",
                       printable(result.engine), format_seconds(result.seconds),
                       format_bytes(result.traffic.bytes_sent), format_bytes(result.traffic.bytes_received),
                       counted(result.traffic.rounds, "round"));
}

}  // namespace

Message unknown_activities_text(const std::vector<UnknownActivity>& activities) {
    if (activities.empty()) {
        return "";
    }
    Message text = "Activities that the model lacks (a case with one never fits)\n";
    for (std::size_t i = 0; i < std::min(activities.size(), listed_activities); ++i) {
        const UnknownActivity& activity = activities[i];
        text += fmt::format("  {}: {}{}\n", quote(activity.name), counted(activity.events, "event"),
                            activity.near_match ? "; spelt much like the model's " + quote(*activity.near_match) : "");
    }
    if (activities.size() > listed_activities) {
        text += fmt::format("  and {} more\n", format_count(activities.size() - listed_activities));
    }
    return text + compose("  Rename with {} (pairs of the log's name and the model's), or drop with {}.\n",
                          option::activity_map, option::ignore_activity);
}

std::string summary_text(const CheckResult& result, Look look) {
    const Message unknown = unknown_activities_text(result.unknown_activities);
    const Diagnosis diagnosis = diagnose(result, Stretches::whole);
    return spell(headline(result, diagnosis, look) + causes_text(result, diagnosis, look) +
                     worst_cases_text(result, diagnosis, look) + (unknown.text.empty() ? "" : "\n" + unknown) +
                     cost_text(result),
                 look.spelling);
}

}  // namespace blindfit
