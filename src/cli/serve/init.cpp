#include <fmt/format.h>

#include <filesystem>

#include "cli/commands.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "model/read_model.hpp"
#include "rpc/server/setup/authority.hpp"
#include "rpc/server/setup/setup.hpp"

namespace blindfit::cli {
namespace {

int run_init(const Arguments& arguments, const Console& console) {
    const std::string folder = *arguments.text("FOLDER");
    const std::vector<std::string> hosts = arguments.texts("--host");
    const std::vector<std::string> models = arguments.texts("--model");
    for (const std::string& path : models) {
        if (path == "-") {
            throw misuse("the server reads its models at every start; give --model a file");
        }
        const ExitOnSignal exit_on_signal;
        console.tell(read_model(path).notes);
    }
    rpc::make_trial(folder, hosts, models, arguments.has("--web"));

    const auto shown = [&](std::string_view name) {
        return printable((std::filesystem::path(folder) / name).string());
    };
    console.print(fmt::format(
        "{1}Invite a customer, with the quota of lanes that you choose:\n"
        "  blindfit clients add acme --config {0} --quota 10000/month --invitation acme.invitation\n"
        "Start the server:\n"
        "  blindfit serve --config {0}\n"
        "Send the customer that invitation by a private channel, and nothing else. They run:\n"
        "  blindfit check LOG --invitation acme.invitation\n"
        "Keep {2} for your own tests: it has every model and no quota.\n",
        shown(rpc::trial_file::config), models.empty() ? "List your nets under \"models\" in the configuration.\n" : "",
        shown(rpc::trial_file::token)));
    if (arguments.has("--web") && !models.empty()) {
        console.print(fmt::format("So has {}, with which you can try the page.\n", shown(rpc::trial_file::invitation)));
    }
    return exit_success;
}

}  // namespace

Command init_command() {
    const OptionGroup options{
        "Options",
        {{"FOLDER", "", "Where the files go; none is overwritten", Path::other, Times::once},
         {"--model", "NET", "A model to serve, under its file's name", Path::input, Times::any},
         {"--host", "NAME", "A name or IP address by which other machines reach this one (default: loopback only)",
          Path::none, Times::any},
         {"--web", "", "Let browsers in too, on port 7462, so that a customer needs only the page blindfit.html"}}};
    return {
        .name = "init",
        .summary = "Make the certificate, ledger and configuration that a server needs",
        .description = fmt::format("Writes server.json, a certificate that lasts {} days with the authority that "
                                   "vouches for it, a salt for fingerprints, and a ledger with one client, 'trial', "
                                   "for your own tests. Invite customers with 'blindfit clients add'.",
                                   rpc::certificate_days),
        .groups = {options},
        .examples = {{"Prepare to serve other organisations",
                      "blindfit init trial --model net.pnml --host models.example.org"}},
        .run = run_init,
    };
}

}  // namespace blindfit::cli
