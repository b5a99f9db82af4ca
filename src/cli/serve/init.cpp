#include <fmt/format.h>

#include <filesystem>

#include "cli/commands.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "model/read_model.hpp"
#include "rpc/common/address.hpp"
#include "rpc/server/options.hpp"
#include "rpc/server/trial.hpp"

namespace blindfit::cli {
namespace {

int run_init(const Arguments& arguments, const Console& console) {
    const std::string folder = *arguments.text("FOLDER");
    const std::vector<std::string> hosts = arguments.texts("--host");
    const std::vector<std::string> models = arguments.texts("--model");
    for (const std::string& path : models) {
        if (path == "-") {
            throw Error(ErrorCode::invalid_usage, "the server reads its models at every start; give --model a file");
        }
        const ExitOnSignal exit_on_signal;
        console.tell(read_model(path).notes);
    }
    rpc::make_trial(folder, hosts, models);

    const auto shown = [&](std::string_view name) {
        return printable((std::filesystem::path(folder) / name).string());
    };
    const rpc::Address address{hosts.empty() ? "localhost" : hosts.front(), rpc::default_port};
    console.print(fmt::format(
        "Start the server:\n"
        "  blindfit serve --config {}{}\n"
        "Give the log owner {} and {}, and nothing else. They run:\n"
        "  blindfit check LOG --server {} --ca {} --token-file {}\n",
        shown(rpc::trial_file::config), models.empty() ? " --model NET" : "", shown(rpc::trial_file::authority),
        shown(rpc::trial_file::token), address.text(), rpc::trial_file::authority, rpc::trial_file::token));
    return exit_success;
}

}  // namespace

Command init_command() {
    const OptionGroup options{
        "Options",
        {{.name = "FOLDER", .help = "Where the files go; none is overwritten", .path = Path::other, .required = true},
         {.name = "--model",
          .value = "NET",
          .help = "A model to serve, under its file's name",
          .path = Path::input,
          .repeatable = true,
          .letter = 'm'},
         {.name = "--host",
          .value = "NAME",
          .help = "A name or IP address by which other machines reach this one (default: loopback only)",
          .repeatable = true}}};
    return {
        .name = "init",
        .summary = "Make the certificate, token and configuration that a first server needs",
        .description = fmt::format("Writes server.json, a certificate that lasts {} days with the authority that "
                                   "vouches for it, a salt for fingerprints, and a ledger with one client, 'trial', "
                                   "which may use every model with no quota.",
                                   rpc::trial_certificate_days),
        .groups = {options},
        .examples = {{"Prepare a trial with another organisation",
                      "blindfit init trial --model net.pnml --host models.example.org"}},
        .run = run_init,
    };
}

}  // namespace blindfit::cli
