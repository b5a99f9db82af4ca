#include "cli/commands.hpp"
#include "cli/offline/offline_options.hpp"
#include "cli/options.hpp"
#include "core/text.hpp"
#include "description/description_json.hpp"

namespace blindfit::cli {
namespace {

int run_describe(const Arguments& arguments, const Console& console) {
    const ModelDescription description = describe_model(*arguments.text("NET"), arguments, console).description();

    const std::string path = arguments.text("--output").value_or("-");
    console.save(path, to_checked_json(description));
    if (path != "-") {
        console.status("Wrote " + printable(path) +
                       " for the log owner. It holds the activity names and the program's shape.\nFingerprint: " +
                       description.fingerprint);
    }
    return exit_success;
}

}  // namespace

Command describe_command() {
    const OptionGroup files{"Files",
                            {{"NET", "", "The model: PNML, BPMN or PTML", Path::input, Times::once},
                             {"--output", "FILE", "Write the description here, not to standard output", Path::output}}};
    return {
        .name = "describe",
        .summary = "Write the public description of a model (offline, model owner)",
        .description =
            "The first of five steps that check a log with one file each way: describe, keygen, encrypt, evaluate and "
            "decrypt. The description is all that a log owner needs to encrypt a log. It holds the activity names, the "
            "disclosure level, the program's shape and a salted fingerprint, and none of the net's places or arcs.\n"
            "Give 'blindfit evaluate' the same net and options later.",
        .groups = {files, description_options(), flags_of(Group::compile), flags_of(Group::model)},
        .everyday = {"--output", "--name", "--disclose"},
        .examples = {{"Describe a net", "blindfit describe examples/orders.pnml -o orders.description.json"},
                     {"Offer verdicts only", "blindfit describe net.pnml --disclose verdict -o description.json"}},
        .run = run_describe,
        .is_offline = true,
    };
}

}  // namespace blindfit::cli
