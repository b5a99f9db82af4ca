#include <algorithm>
#include <chrono>

#include "check/evidence.hpp"
#include "cli/check/model_source.hpp"
#include "cli/check/remote_source.hpp"
#include "cli/check/result_output.hpp"
#include "cli/check/run_preview.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/shell/progress_bar.hpp"

namespace blindfit::cli {
namespace {

std::unique_ptr<ModelSource> open_source(const Arguments& arguments, EngineKind engine, const Console& console) {
    if (arguments.has("--server")) {
        return remote_model_source(arguments, engine, console);
    }
    arguments.refuse(server_options(), "needs --server");
    if (!arguments.has("--model")) {
        throw Error(ErrorCode::invalid_usage,
                    "no model is given; name one with --model, or a --server (see 'blindfit check --help')");
    }
    return local_model_source(arguments, engine, console);
}

CheckResult run_with_progress(const Check& check, const Engine& engine, const Console& console) {
    ProgressBar bar(console, "Replaying");
    return check.run(engine, std::ref(bar));
}

int run_check(const Arguments& arguments, const Console& console) {
    const auto start = std::chrono::steady_clock::now();
    const ResultOutput output(arguments);
    CheckOptions options = check_options_from(arguments);
    LogOptions reading = log_options_from(arguments);

    const std::unique_ptr<ModelSource> source = open_source(arguments, options.engine, console);
    source->adjust(reading);
    record(reading, options);
    const EventLog log = load_log(*arguments.text("LOG"), reading, console);
    split_end_activities(options, log);

    const Check check(log, source->description(), options);
    output.require_disclosure(check.model().disclosure, source->has_net() && !arguments.has("--without-net"));
    const Engine& engine = source->engine(check);
    warn_of_exceptions(check.model(), options.engine, console);
    if (arguments.has("--dry-run")) {
        if (arguments.has("--output") || arguments.has("--report")) {
            console.note("a dry run writes no file");
        }
        const Cost cost = check.estimate(engine);
        console.print(arguments.text("--format") == "json"
                          ? preview_json(check, cost, source->dry_run_json())
                          : preview_text(check, options, cost) + unmatched_text(check, log) +
                                source->dry_run_details());
        return exit_success;
    }
    source->before_run(check);
    if (options.engine != EngineKind::clear) {
        console.status(preview_text(check, options, check.estimate(engine)) + "\n");
    }

    SavedResult saved{run_with_progress(check, engine, console)};
    for (const Note& note : saved.result.notes) {
        if (std::ranges::count(log.notes, note) == 0) {
            console.tell({note});
        }
    }
    source->complete(saved, output.shows_net() && !arguments.has("--without-net"));
    saved.result.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
    const int status = output.deliver(saved, console);
    source->delivered();
    return status;
}

}  // namespace

Command check_command() {
    const OptionGroup inputs{
        "Inputs",
        {{.name = "LOG",
          .help = "The event log: XES, CSV or TSV, plain or gzipped; - is standard input",
          .path = Path::input,
          .required = true},
         {.name = "--model",
          .value = "NET",
          .help = "The model: PNML, BPMN or PTML",
          .path = Path::input,
          .letter = 'm'},
         {"--dry-run", "", "Say what each side would learn, the cost and the unmatched activities, and stop"}}};
    OptionGroup outputs = output_options();
    outputs.options.push_back(
        {"--without-net", "", "Leave the net and its figures per place out of the JSON and the report"});
    return {
        .name = "check",
        .summary = "Replay an event log on a process model under encryption",
        .description =
            "Gives each case's produced, consumed, missing and remaining tokens, and the fitness. With "
            "--model, both parties run in this process and exchange the messages that two machines would.",
        .groups = {inputs, server_options(), outputs, check_options(), compile_options(), log_options(),
                   model_options()},
        .examples = {{"Check a log against a net", "blindfit check examples/orders.csv --model examples/orders.pnml"},
                     {"Save the result, and write a page that marks the deviating events",
                      "blindfit check log.xes --model net.pnml --disclose events -o result.json --report report.html"},
                     {"Check against another organisation's model",
                      "blindfit check log.xes --server models.example.org:7461 --ca ca.pem --token-file acme.token"},
                     {"Fail a pipeline when the fitness drops",
                      "blindfit check log.csv --model net.bpmn --quiet --fail-under 0.95"}},
        .run = run_check,
    };
}

}  // namespace blindfit::cli
