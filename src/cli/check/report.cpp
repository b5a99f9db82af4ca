#include "cli/check/result_output.hpp"
#include "cli/commands.hpp"
#include "cli/shell/file_endings.hpp"
#include "cli/shell/signals.hpp"
#include "core/files.hpp"

namespace blindfit::cli {
namespace {

SavedResult load_result(const std::string& path) {
    const ExitOnSignal exit_on_signal;
    return parse_result(read_file(path, max_result_bytes), path == "-" ? "standard input" : path);
}

int run_report(const Arguments& arguments, const Console& console) {
    const std::string path = arguments.text("--output").value_or("-");
    if (!arguments.has("--output") && console.prints_to_terminal()) {
        throw Error(ErrorCode::invalid_usage, "a terminal cannot show the page; name a file with --output FILE.html");
    }
    refuse_foreign_ending(path, {".html", ".htm"}, "the report is HTML; end the name in .html");
    SavedResult saved = load_result(*arguments.text("RESULT"));
    if (arguments.has("--without-net")) {
        saved = without_net(std::move(saved));
    }
    save_report(saved, path, console);
    return exit_success;
}

}  // namespace

Command report_command() {
    return {
        .name = "report",
        .summary = "Draw the HTML report of a saved result",
        .description =
            "Writes the page of 'blindfit check --report' with no second run, and without the log or the "
            "model.",
        .groups = {{"Arguments",
                    {{.name = "RESULT",
                      .help = "A result in JSON; - is standard input",
                      .path = Path::input,
                      .required = true},
                     {.name = "--output",
                      .value = "FILE",
                      .help = "Write the page here, not to standard output",
                      .path = Path::output,
                      .letter = 'o'},
                     {"--without-net", "", "Leave out the net and its figures per place, which a local check saves"}}}},
        .examples = {{"Draw a result that was saved earlier", "blindfit report result.json --output report.html"}},
        .run = run_report,
    };
}

}  // namespace blindfit::cli
