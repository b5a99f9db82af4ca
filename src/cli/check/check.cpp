#include "cli/check/result_output.hpp"
#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/shell/progress_bar.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "job/job.hpp"
#include "report/preview.hpp"

namespace blindfit::cli {
namespace {

/// Writes the activity map of a dry run. It never replaces a file, which may be one that was filled in.
void save_map_to_fill_in(const Check& check, const std::string& path, const Console& console) {
    if (path == "-") {
        console.print(map_to_fill_in(check));
        return;
    }
    write_file(path, map_to_fill_in(check), {.overwrite = false});
    console.status(fmt::format("Wrote a map to {}; check its guesses, fill it in, and give it as --activity-map",
                               printable(path)));
}

int run_check(const Arguments& arguments, const Console& console) {
    const ResultOutput output(arguments);
    if (arguments.has("--write-map") && !arguments.has("--dry-run")) {
        throw misuse("--write-map is for a dry run; add --dry-run");
    }
    const bool wants_net = !arguments.has("--without-net");
    Settings settings =
        settings_from(arguments, {Group::log, Group::run, Group::connection, Group::model, Group::compile});
    const std::vector<File> log = log_files(arguments);
    if (log.size() > 1 && !arguments.has("--model") && !arguments.has("--server") && !arguments.has("--invitation")) {
        throw misuse("no model is given; if {} is the model, put --model before it", quote(log.back().path));
    }
    Job job = exiting_on_signal(
        [&] { return Job(log, settings.model_to_check(), settings.options, {.tell = console.listener()}); });
    output.require_disclosure(job.check().model().method, job.check().model().disclosure,
                              job.has_net_figures() && wants_net);

    if (arguments.has("--dry-run")) {
        if (output.writes_files()) {
            console.note("a dry run writes no result");
        }
        const Answer answer = job.dry_run();
        console.print(arguments.text("--format") == "json" ? preview_json(job.check(), Spelling::command, wants_net)
                                                           : answer.text);
        if (const auto path = arguments.text("--write-map")) {
            save_map_to_fill_in(job.check(), *path, console);
        }
        job.require_admission();
        return exit_success;
    }

    job.begin();
    if (const std::string preview = job.preview(); !preview.empty()) {
        console.status(preview + "\n");
    }
    {
        ProgressBar bar(console, "Checking");
        job.run(std::ref(bar));
    }
    SavedResult saved = exiting_on_signal([&] { return job.finish(output.shows_net() && wants_net); });
    try {
        const int status = output.deliver(wants_net ? std::move(saved) : without_net(std::move(saved)), console);
        if (!Console::has_lost_output()) {
            job.checkpoint_release()();
        } else if (job.is_kept()) {
            job.hand_out();
            console.note(
                "the output's reader has gone, so the result is kept: run the check again, and it spends nothing");
        }
        return status;
    } catch (const Error& error) {
        throw Error(error.code(),
                    error.what() + std::string(job.is_kept() ? ". The result is kept: run the check again, "
                                                               "and it spends nothing"
                                                             : ""));
    }
}

}  // namespace

Command check_command() {
    const OptionGroup inputs{
        "Inputs",
        {log_argument(),
         {"--model", "NET", "The model: PNML, BPMN or PTML", Path::input},
         {"--dry-run", "", "Say what each side would learn, the cost and the unmatched activities, and stop"},
         {"--write-map", "FILE",
          "With --dry-run, write the unmatched activities and their likely matches as an --activity-map to fill in",
          Path::output}}};
    OptionGroup outputs = output_options();
    outputs.options.push_back(
        {"--without-net", "", "Leave the net, its figures, its fingerprint and the notes on it out of every output"});
    return {
        .name = "check",
        .summary = "Check an event log against a process model under encryption",
        .description =
            "Gives each case's produced, consumed, missing and remaining tokens, or its alignment, and the fitness. "
            "With --model, both parties run in this process and exchange the messages that two machines would.",
        .groups = {inputs, flags_of(Group::connection), outputs, flags_of(Group::run), flags_of(Group::compile),
                   flags_of(Group::log), flags_of(Group::model)},
        .everyday = {"--model", "--dry-run", "--invitation", "--output", "--report", "--deviations", "--min-fitting",
                     "--method", "--disclose", "--idle-days", "--case-column", "--activity-column",
                     "--timestamp-column", "--activity-map"},
        .examples =
            {{"Check a log against a net", "blindfit check examples/orders.csv --model examples/orders.pnml"},
             {"Save the result, and write a page that marks the deviating events",
              "blindfit check log.xes --model net.pnml --disclose events -o result.json --report report.html"},
             {"See which steps each case skipped or added",
              "blindfit check examples/orders.csv --model examples/orders.pnml --method alignments --disclose events"},
             {"See where open orders are, and what comes next",
              "blindfit check examples/orders.csv --model examples/orders.pnml --method track --disclose events"},
             {"Check against another organisation's model",
              "blindfit check log.xes --invitation acme.invitation -o result.json"},
             {"A week later, pay only for the variants that are new",
              "blindfit check log.xes --invitation acme.invitation --reuse result.json -o result.json"},
             {"Fail a pipeline when the fitness drops",
              "blindfit check log.csv --model net.bpmn --quiet --fail-under 0.95"},
             {"List every deviation, and fail unless 90% of the cases fit",
              "blindfit check log.csv --model net.bpmn --method alignments --disclose events --deviations "
              "deviations.csv --min-fitting 90"}},
        .run = run_check,
    };
}

}  // namespace blindfit::cli
