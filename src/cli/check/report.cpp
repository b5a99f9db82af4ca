#include "cli/check/result_output.hpp"
#include "cli/commands.hpp"
#include "cli/shell/signals.hpp"

namespace blindfit::cli {
namespace {

SavedResult load_result(const std::string& path) {
    const ExitOnSignal exit_on_signal;
    return read_result({path});
}

int run_report(const Arguments& arguments, const Console& console) {
    // A terminal cannot show the page.
    const bool to_terminal = !arguments.has("--output") && console.prints_to_terminal();
    const ResultOutput output(arguments, to_terminal ? ResultFormat::text : ResultFormat::html);
    SavedResult saved = load_result(*arguments.text("RESULT"));
    if (arguments.has("--without-net")) {
        saved = without_net(std::move(saved));
    }
    output.require_disclosure(saved.result.method, saved.result.disclosure, saved.net.has_value());
    return output.deliver(saved, console);
}

}  // namespace

Command report_command() {
    OptionGroup outputs = output_options();
    outputs.options.push_back(
        {"--without-net", "", "Leave out the net, its figures and its fingerprint, which a local check saves"});
    return {
        .name = "report",
        .summary = "Make the report, the tables or the summary of a saved result",
        .description =
            "Writes any output of 'blindfit check' with no second run, and without the log or the model. With no "
            "option, it writes the HTML page to a pipe, and text to a terminal.",
        .groups = {{"Arguments", {{"RESULT", "", "A result in JSON; - is standard input", Path::input, Times::once}}},
                   outputs},
        .examples = {{"Draw a result that was saved earlier", "blindfit report result.json --output report.html"},
                     {"List its deviations, and write a summary for an auditor",
                      "blindfit report result.json --deviations deviations.csv --summary summary.txt"}},
        .run = run_report,
    };
}

}  // namespace blindfit::cli
