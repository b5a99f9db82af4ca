#include "cli/check/result_output.hpp"

#include <fmt/format.h>

#include "cli/shell/file_endings.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "report/preview.hpp"
#include "report/report.hpp"

namespace blindfit::cli {
namespace {

std::string format_for(const std::string& path) {
    const std::string name = ascii_lower(path);
    return name.ends_with(".json") ? "json" : name.ends_with(".csv") ? "csv" : "text";
}

int judge(const std::optional<double>& fitness, double threshold, const Console& console) {
    if (fitness && *fitness >= threshold) {
        return exit_success;
    }
    console.warn(fitness ? fmt::format("the log fitness, {}, is below --fail-under {}", *fitness, threshold)
                         : "the log fitness is undefined, so --fail-under is not met; use --counting standard");
    return exit_below_threshold;
}

}  // namespace

OptionGroup output_options() {
    return {"Results",
            {{.name = "--format",
              .value = "FORMAT",
              .help = "The form of the result (default: by the ending of --output, else text)",
              .choices = {"text", "json", "csv"}},
             {.name = "--output",
              .value = "FILE",
              .help = "Write the result here, not to standard output",
              .path = Path::output,
              .letter = 'o'},
             {"--report", "FILE", "Also write a self-contained HTML page", Path::output},
             {"--fail-under", "FITNESS", "Exit with 1 if the log fitness is below this, from 0 to 1"},
             {"--explain", "",
              "Print each variant's alignment or, for replay, the marking after each event, which needs the net or "
              "--disclose markings"}}};
}

void save_report(const SavedResult& saved, const std::string& path, const Console& console) {
    Notes notes;
    std::string page;
    {
        const ExitOnSignal exit_on_signal;  // Graphviz can take long.
        page = report_html(saved, notes);
    }
    console.save(path, page);
    console.tell(notes);
    if (path != "-") {
        console.status("Wrote the report to " + printable(path));
    }
}

void save_map_to_fill_in(const Check& check, const std::string& path, const Console& console) {
    if (path == "-") {
        console.print(map_to_fill_in(check));
        return;
    }
    write_file(path, map_to_fill_in(check), {.overwrite = false});
    console.status(fmt::format("Wrote a map to {}; check its guesses, fill it in, and give it as --activity-map",
                               printable(path)));
}

ResultOutput::ResultOutput(const Arguments& arguments)
    : path_(arguments.text("--output").value_or("-")),
      format_(arguments.text("--format").value_or(format_for(path_))),
      report_(arguments.text("--report")),
      fail_under_(arguments.number("--fail-under", 0, 1)),
      explain_(arguments.has("--explain")) {
    if (!arguments.has("--format")) {
        refuse_foreign_ending(path_, {".json", ".csv"},
                              "--output writes text, JSON or CSV; end the name in .txt, .json or .csv, choose with "
                              "--format, or name an HTML page with --report");
    }
    if (report_) {
        refuse_foreign_ending(*report_, {".html", ".htm"}, "--report writes HTML; end the name in .html");
    }
    if (report_ == path_ && path_ == "-") {
        throw Error(ErrorCode::invalid_usage, "--report - leaves no room for the result; name a file with --output");
    }
}

void ResultOutput::require_disclosure(Method method, Disclosure disclosure, bool has_net) const {
    if (fail_under_ && disclosure == Disclosure::verdict) {
        throw Error(ErrorCode::invalid_usage,
                    "--fail-under needs a fitness, but the model owner discloses verdicts only; drop the option, or "
                    "ask for --disclose counters");
    }
    if (explain_ && method == Method::alignments && disclosure != Disclosure::events) {
        throw Error(ErrorCode::invalid_usage,
                    "--explain needs the alignments, which this run does not disclose; drop the option, or ask the "
                    "model owner for --disclose events");
    }
    if (explain_ && method == Method::replay && disclosure != Disclosure::markings && !has_net) {
        throw Error(ErrorCode::invalid_usage,
                    "--explain needs the markings, which this run does not disclose; drop the option, or ask the model "
                    "owner for --disclose markings");
    }
}

void ResultOutput::render(const SavedResult& saved, bool colour, const TextSink& sink) const {
    if (format_ == "json") {
        write_result_json(saved, sink);
    } else if (format_ == "csv") {
        sink(result_csv(saved.result));
    } else {
        sink((explain_ ? explanation_text(saved) + "\n" : "") + summary_text(saved.result, colour));
    }
}

int ResultOutput::deliver(const SavedResult& saved, const Console& console) const {
    console.save(path_, [&](const TextSink& sink) { render(saved, path_ == "-" && console.prints_in_colour(), sink); });
    if (explain_ && format_ != "text") {
        Console(false).status(explanation_text(saved));
    }
    if (format_ != "text" && !saved.result.unknown_activities.empty()) {
        console.status(unknown_activities_text(saved.result.unknown_activities));
    }
    if (path_ != "-") {
        console.status("Wrote the result to " + printable(path_));
    }
    if (report_) {
        save_report(saved, *report_, console);
    }
    return fail_under_ ? judge(saved.result.log_fitness, *fail_under_, console) : exit_success;
}

}  // namespace blindfit::cli
