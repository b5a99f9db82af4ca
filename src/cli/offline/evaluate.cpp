#include "offline/model_owner/evaluate.hpp"

#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/offline/offline_options.hpp"
#include "cli/options.hpp"
#include "cli/shell/progress_bar.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "engine/tfhe/common/availability.hpp"

namespace blindfit::cli {
namespace {

int run_evaluate(const Arguments& arguments, const Console& console) {
    tfhe::require_available();
    const std::string path = binary_output(arguments, console);
    const tfhe::Allowance allowance{
        .lanes = static_cast<std::uint32_t>(arguments.number("--max-traces").value_or(max_lanes)),
        .steps = static_cast<std::size_t>(arguments.number("--max-events").value_or(max_steps))};
    const OfflineFile request(offline::FileKind::request, *arguments.text("REQUEST"));
    const PreparedModel model = describe_model(*arguments.text("--model"), arguments, console);

    const std::string reply = [&] {
        ProgressBar bar(console, "Replaying");
        return offline::evaluate(request.envelope(), model, allowance, std::ref(bar));
    }();
    console.save(path, reply);
    console.status(fmt::format("Wrote {} ({}) for the holder of key {}.", path == "-" ? "the reply" : printable(path),
                               format_bytes(reply.size()), request.envelope().key_id));
    return exit_success;
}

}  // namespace

Command evaluate_command() {
    const OptionGroup files{"Files",
                            {{"REQUEST", "", "From 'blindfit encrypt'", Path::input, Times::once},
                             {"--model", "NET", "The model that was described", Path::input, Times::once},
                             {"--output", "FILE", "Write the reply here", Path::output, Times::once}}};
    const OptionGroup limits{
        "Limits on the request",
        {{"--max-traces", "N", fmt::format("Refuse more traces (default: {})", max_lanes), Range{1, max_lanes}},
         {"--max-events", "N", fmt::format("Refuse a longer trace (default: {})", max_steps), Range{1, max_steps}}}};
    return {
        .name = "evaluate",
        .summary = "Replay an encrypted request (offline, model owner)",
        .description =
            "Replays the request on all cores and writes the encrypted reply. It takes no secret key and sees neither "
            "events nor results. Give the net and the options that you gave to 'blindfit describe': a request that was "
            "made for any other description is refused.",
        .groups = {files, limits, description_options(), flags_of(Group::compile), flags_of(Group::model)},
        .everyday = {"--max-traces", "--max-events", "--name", "--disclose"},
        .examples = {{"Answer a request", "blindfit evaluate request --model examples/orders.pnml -o reply"}},
        .run = run_evaluate,
        .is_offline = true,
    };
}

}  // namespace blindfit::cli
