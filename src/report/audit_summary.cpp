// The summary that leaves the log owner's hands. Only what is listed here gets into it.
#include <fmt/ranges.h>

#include <algorithm>
#include <map>

#include "core/text.hpp"
#include "core/wording.hpp"
#include "json/writer.hpp"
#include "report/phrases.hpp"
#include "report/report.hpp"

namespace blindfit {
namespace {

constexpr std::string_view own_word =
    "This is the log owner's own word. It is not signed, and nothing in it proves that the check was run, or that the "
    "log was true and whole.";
constexpr std::string_view what_it_leaks =
    "Handing it to the model owner gives up some privacy. An honest one learns what it says. One who cheated in the "
    "check can have made these figures carry other facts about the log, as many bits as the figures hold.";

std::map<std::string, std::string> scope_of(const Evidence& evidence) {
    std::map<std::string, std::string> scope;
    for (const char* name : {"from", "to", "lifecycle", "ongoing", "idle-days", "skip-bad-rows", "sort-by-time",
                             "counting", "token-cap", "max-events", "all-pools", "visible-events"}) {
        if (const auto found = evidence.options.find(name); found != evidence.options.end()) {
            scope.insert(*found);
        }
    }
    // The values of these name activities or parts of the inputs.
    for (const char* name : {"activity-map", "ignore-activity", "end-activities", "classifier", "sheet", "net",
                             "silent", "initial-marking", "final-marking", "public-names", "publish", "reuse"}) {
        if (evidence.options.contains(name)) {
            scope[name] = "used";
        }
    }
    if (scope.contains("end-activities")) {
        scope["ongoing"] = "the cases that end with no end activity";
    }
    return scope;
}

std::optional<double> rounded_fitness(const std::optional<double>& fitness) {
    return fitness ? std::optional(rounded_score(*fitness, 1, 2)) : std::nullopt;
}

int rounded_percentage(const CheckResult& result) {
    return static_cast<int>(rounded_score(result.percentage_of_fitting_traces, 100, 0));
}

std::string date_of(const Evidence& evidence) {
    return evidence.time.substr(0, evidence.time.find('T'));
}

}  // namespace

std::string audit_summary_text(const CheckResult& result) {
    const Evidence& evidence = result.evidence;
    std::string text = "Summary of a conformance check\n\n";
    const auto add = [&](std::string_view label, const std::string& value) {
        text += fmt::format("  {:<23}{}\n", label, printable(value));
    };
    add("Cases", format_count(result.cases.size()));
    if (!result.unchecked.empty()) {
        add("Further, unchecked", format_count(result.unchecked.size()));
    }
    add("Fitting cases", fmt::format("{}%", rounded_percentage(result)));
    for (const auto& [label, fitness] : {std::pair("Log fitness", result.log_fitness),
                                         std::pair("Average trace fitness", result.average_trace_fitness)}) {
        if (const auto rounded = rounded_fitness(fitness)) {
            add(label, fmt::format("{:.2f}", *rounded));
        }
    }
    add("Method", std::string(name_of(result.method)));
    std::string_view label = "Scope";
    for (const auto& [name, value] : scope_of(evidence)) {
        add(std::exchange(label, ""), fmt::format("{}: {}", name, value));
    }
    add("Model's fingerprint", evidence.model_fingerprint.empty() ? "not given" : evidence.model_fingerprint);
    add("Checked", fmt::format("{}, with blindfit {}", date_of(evidence), evidence.version));
    text += "\n" + hanging("", 0, fmt::to_string(fmt::join(limits_of(result), " ")));
    return text + "\n" + hanging("", 0, "The figures are rounded. " + std::string(own_word)) + "\n" +
           hanging("", 0, what_it_leaks);
}

std::string audit_summary_json(const CheckResult& result) {
    std::vector caveats{own_word, what_it_leaks};
    std::ranges::copy(limits_of(result), std::back_inserter(caveats));
    return JsonObject::document("blindfit-summary", 1)
        .add("cases", result.cases.size())
        .add("unchecked_cases", result.unchecked.size())
        .add("percentage_of_fitting_traces", rounded_percentage(result))
        .add("log_fitness", rounded_fitness(result.log_fitness))
        .add("average_trace_fitness", rounded_fitness(result.average_trace_fitness))
        .add("method", name_of(result.method))
        .add("scope", scope_of(result.evidence))
        .add("model_fingerprint", result.evidence.model_fingerprint)
        .add("date", date_of(result.evidence))
        .add("blindfit_version", result.evidence.version)
        .add("caveats", caveats)
        .finish()
        .text;
}

}  // namespace blindfit
