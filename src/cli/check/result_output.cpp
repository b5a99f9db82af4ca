#include "cli/check/result_output.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "cli/shell/command_line.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "report/preview.hpp"
#include "report/report.hpp"

namespace blindfit::cli {
namespace {

Choices format_names() {
    return {"format", {"text", "json", "csv", "html"}};
}

ResultFormat format_for(const std::string& path, ResultFormat usual) {
    refuse_foreign_ending(path, {".json", ".csv", ".html", ".htm"},
                          "--output writes text, JSON, CSV or HTML; end the name in .txt, .json, .csv or .html, or "
                          "choose with --format");
    const std::string name = ascii_lower(path);
    return name.ends_with(".json")                             ? ResultFormat::json
           : name.ends_with(".csv")                            ? ResultFormat::csv
           : name.ends_with(".html") || name.ends_with(".htm") ? ResultFormat::html
           : name.ends_with(".txt")                            ? ResultFormat::text
                                                               : usual;
}

std::string_view title_of(ResultFormat format) {
    return format == ResultFormat::html                                                   ? "report"
           : format == ResultFormat::deviations_csv                                       ? "deviations"
           : format == ResultFormat::summary_text || format == ResultFormat::summary_json ? "summary"
                                                                                          : "result";
}

}  // namespace

OptionGroup output_options() {
    return {
        "Results",
        {{"--format", "FORMAT", "The form of the result (default: by the ending of --output)", format_names().names},
         {"--output", "FILE", "Write the result to this .json, .csv, .html or .txt file, not to standard output",
          Path::output, Times::any},
         {"--report", "FILE", "Also write a self-contained HTML page", Path::output},
         {"--deviations", "FILE", "Also write a CSV table with a row for each deviation", Path::output},
         {"--summary", "FILE",
          "Also write rounded figures to hand to others, with no case id, trace or activity, as text or .json",
          Path::output},
         {"--min-fitting", "PERCENT", "Exit with 1 if a lower share of the cases fit, from 0 to 100",
          Range{.high = 100, .is_whole = false}},
         {"--fail-under", "FITNESS", "Exit with 1 if the log fitness is below this, from 0 to 1",
          Range{.high = 1, .is_whole = false}},
         {"--explain", "",
          "Print each variant's alignment or, for replay, the marking after each event, which needs the net or "
          "--disclose markings"}}};
}

ResultOutput::ResultOutput(const Arguments& arguments, ResultFormat usual)
    : fail_under_(arguments.number("--fail-under")),
      min_fitting_(arguments.number("--min-fitting")),
      explain_(arguments.has("--explain")) {
    if (const auto path = arguments.text("--report")) {
        refuse_foreign_ending(*path, {".html", ".htm"}, "--report writes HTML; end the name in .html");
        outputs_.push_back({*path, ResultFormat::html});
    }
    if (const auto path = arguments.text("--deviations")) {
        refuse_foreign_ending(*path, {".csv"}, "--deviations writes CSV; end the name in .csv");
        outputs_.push_back({*path, ResultFormat::deviations_csv});
    }
    if (const auto path = arguments.text("--summary")) {
        refuse_foreign_ending(*path, {".json"}, "--summary writes text or JSON; end the name in .txt or .json");
        outputs_.push_back(
            {*path, ascii_lower(*path).ends_with(".json") ? ResultFormat::summary_json : ResultFormat::summary_text});
    }

    const auto format = arguments.text("--format");
    std::vector<std::string> paths = arguments.texts("--output");
    if (format && paths.size() > 1) {
        throw misuse("--format is for one --output; with several, each goes by its ending");
    }
    if (paths.empty() && std::ranges::count(outputs_, "-", &Output::path) == 0) {
        paths = {"-"};
        usual = outputs_.empty() && !fail_under_ && !min_fitting_ && !explain_ ? usual : ResultFormat::text;
    } else if (paths.empty() && format) {
        throw misuse("standard output has no room for two outputs; name a file with --output");
    }
    for (const std::string& path : paths) {
        outputs_.push_back(
            {path, format ? static_cast<ResultFormat>(format_names().position_of(*format)) : format_for(path, usual)});
    }
    // JSON comes first, since the others can be made from it if the disk then fills. But a result that is being reused
    // is replaced last, so that the same command finds it again after a failure.
    std::ranges::stable_sort(outputs_, {}, [reused = arguments.text("--reuse").value_or("")](const Output& output) {
        std::error_code ignored;
        return std::tuple(std::filesystem::equivalent(output.path, reused, ignored),
                          output.format != ResultFormat::json, output.format);
    });
}

bool ResultOutput::writes(ResultFormat format) const {
    return std::ranges::count(outputs_, format, &Output::format) > 0;
}

bool ResultOutput::writes_files() const {
    return std::ranges::any_of(outputs_, [](const Output& output) { return output.path != "-"; });
}

void ResultOutput::require_disclosure(Method method, Disclosure disclosure, bool has_net) const {
    if (method == Method::track && (fail_under_ || explain_)) {
        throw Error(ErrorCode::invalid_usage,
                    fail_under_
                        ? "--fail-under needs a fitness, which --method track does not give; use --min-fitting"
                        : "--explain is for replay and alignments; drop it, or list every deviation with --deviations");
    }
    if (fail_under_ && disclosure == Disclosure::verdict) {
        throw misuse(
            "--fail-under needs a fitness, but the model owner discloses verdicts only; use --min-fitting, or "
            "ask for --disclose counters");
    }
    if (explain_ && method == Method::alignments && disclosure != Disclosure::events) {
        throw misuse(
            "--explain needs the alignments, which this run does not disclose; drop the option, or ask the "
            "model owner for --disclose events");
    }
    if (explain_ && method == Method::replay && disclosure != Disclosure::markings && !has_net) {
        throw misuse(
            "--explain needs the markings, which this run does not disclose; drop the option, or ask the model "
            "owner for --disclose markings");
    }
}

void ResultOutput::write(const Output& output, const SavedResult& saved, const Console& console) const {
    if (output.format == ResultFormat::html) {
        Notes notes;
        // Graphviz can take long, so the page is made before its file is opened.
        console.save(output.path, exiting_on_signal([&] { return report_html(saved, notes); }));
        console.tell(notes);
    } else {
        console.save(output.path, [&](const TextSink& sink) {
            if (explain_ && output.format == ResultFormat::text) {
                sink(explanation_text(saved) + "\n");
            }
            Notes none;
            write_result(saved, output.format, sink, none,
                         {.colour = output.path == "-" && console.prints_in_colour()});
        });
    }
    if (output.path != "-") {
        console.status(fmt::format("Wrote the {} to {}", title_of(output.format), printable(output.path)));
    }
}

int ResultOutput::judge(const CheckResult& result, const Console& console) const {
    int status = exit_success;
    // A case that was not checked is not known to fit.
    const double checked =
        static_cast<double>(result.cases.size()) / static_cast<double>(result.cases.size() + result.unchecked.size());
    if (const double fitting = result.percentage_of_fitting_traces * checked; min_fitting_ && fitting < *min_fitting_) {
        console.warn(fmt::format("{:.6g}% of the cases fit{}, which is below --min-fitting {}", fitting,
                                 checked < 1 ? ", with the unchecked ones counted as not fitting" : "", *min_fitting_));
        status = exit_below_threshold;
    } else if (min_fitting_ && *min_fitting_ > 0 && *min_fitting_ < 1) {
        console.warn(fmt::format("--min-fitting {0} asks for {0}% of the cases; for {1:g}%, give {1:g}", *min_fitting_,
                                 100 * *min_fitting_));
    }
    if (fail_under_ && result.log_fitness.value_or(-1) < *fail_under_) {
        console.warn(
            result.log_fitness
                ? fmt::format("the log fitness, {}, is below --fail-under {}", *result.log_fitness, *fail_under_)
                : "the log fitness is undefined, so --fail-under is not met; use --counting standard");
        status = exit_below_threshold;
    } else if (fail_under_ && !min_fitting_ && result.method == Method::replay && !result.unknown_activities.empty() &&
               (result.counting == Counting::paper || !result.scores_unknown_events)) {
        console.warn(
            fmt::format("--fail-under is met, but this fitness passes over activities that the model lacks, and "
                        "{:.3g}% of the cases fit; --min-fitting judges by that",
                        result.percentage_of_fitting_traces));
    }
    return status;
}

int ResultOutput::deliver(const SavedResult& saved, const Console& console) const {
    for (const Output& output : outputs_) {
        write(output, saved, console);
    }
    if (explain_ && !writes(ResultFormat::text)) {
        Console(false).status(explanation_text(saved));
    }
    if (!writes(ResultFormat::text) && !saved.result.unknown_activities.empty()) {
        console.status(unknown_activities_text(saved.result.unknown_activities).text);
    }
    return judge(saved.result, console);
}

}  // namespace blindfit::cli
