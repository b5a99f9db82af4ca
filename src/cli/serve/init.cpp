#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "rpc/server/setup/authority.hpp"
#include "rpc/server/setup/setup.hpp"
#include "serving/offer.hpp"

namespace blindfit::cli {
namespace {

std::string offer_in_words(const ServeOptions& model) {
    std::string text =
        fmt::format("For {}, customers will get its activities' names, and\n", printable(model.net->file.path));
    for (const Method method : model.methods) {
        text += hanging("  by " + name_of(method), 18, disclosed_results(method, model.net->disclosure));
    }
    return text + "A variant is a distinct sequence of steps. Enough such answers show how the model behaves.\n\n";
}

int run_init(const Arguments& arguments, const Console& console) {
    const std::string folder = *arguments.text("FOLDER");
    const std::vector<std::string> hosts = arguments.texts("--host");
    std::vector<Method> wanted;
    std::ranges::transform(arguments.texts("--method"), std::back_inserter(wanted), parse_name<Method>);
    const Disclosure disclosure =
        arguments.has("--disclose") ? parse_name<Disclosure>(*arguments.text("--disclose")) : Net().disclosure;
    if (!arguments.has("--model") && (!wanted.empty() || arguments.has("--disclose"))) {
        throw misuse("--method and --disclose say how a model is served; add --model");
    }
    std::vector<ServeOptions> models;
    for (const std::string& path : arguments.texts("--model")) {
        if (path == "-") {
            throw misuse("the server reads its models at every start; give --model a file");
        }
        const ExitOnSignal exit_on_signal;
        const Net net{.file = {path}, .disclosure = disclosure};
        Model model = read_net(net);
        models.push_back({.net = net, .methods = methods_to_offer(model, net, wanted)});
        console.tell(model.notes);
    }
    rpc::make_trial(folder, hosts, models, arguments.has("--web"));

    std::ranges::for_each(models, [&](const ServeOptions& model) { console.print(offer_in_words(model)); });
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
         {"--method", "NAME", "A method that customers may use (default: replay and track)", choices_of(Method()).names,
          Times::any},
         {"--disclose", "LEVEL", "What customers learn (default: counters); events adds what comes next",
          choices_of(Disclosure()).names},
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
