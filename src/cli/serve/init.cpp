#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <utility>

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

/// Each model gets the listed names that it has or, if none is listed, all its activities.
std::vector<ServeOptions> with_published_lists(const Arguments& arguments, Disclosure disclosure) {
    std::vector<std::string> unused = arguments.texts("--publish");
    const std::vector<std::string> paths = arguments.texts("--model");
    std::vector<ServeOptions> models;
    for (const std::string& path : paths) {
        if (path == "-") {
            throw misuse("the server reads its models at every start; give --model a file");
        }
        Net net{.file = {path}, .disclosure = disclosure};
        std::vector<std::string>& list = net.reading.published;
        if (!arguments.has("--publish") || paths.size() > 1) {
            list = read_net(net).net.activities();
        }
        if (arguments.has("--publish")) {
            const std::vector<std::string> own = std::exchange(list, arguments.texts("--publish"));
            std::erase_if(list, [&](const std::string& name) {
                return paths.size() > 1 && std::ranges::count(own, normalise_label(name)) == 0;
            });
        }
        if (list.empty()) {
            throw misuse("{} has none of the activities that --publish names; name some of its own", printable(path));
        }
        std::erase_if(unused, [&](const std::string& name) { return std::ranges::count(list, name) > 0; });
        models.push_back({.net = net});
    }
    if (!unused.empty()) {
        throw misuse("no model has an activity {}; check what --publish names", quote(unused.front()));
    }
    return models;
}

std::string offer_in_words(const ServeOptions& model) {
    const std::vector<std::string>& published = model.net->reading.published;
    std::string text = fmt::format("For {}, customers will get\n", printable(model.net->file.path));
    text += hanging("  these steps", 18, quote_some(published, published.size()));
    for (const Method method : model.methods) {
        text += hanging("  by " + name_of(method), 18, disclosed_results(method, model.net->disclosure));
    }
    return text +
           "A variant is a distinct sequence of steps. Enough such answers show how these steps follow each other.\n"
           "All other steps are hidden, later ones too. To hide more, delete their names from \"publish\" in the\n"
           "configuration, before you invite anyone.\n\n";
}

int run_init(const Arguments& arguments, const Console& console) {
    const std::string folder = *arguments.text("FOLDER");
    const std::vector<std::string> hosts = arguments.texts("--host");
    std::vector<Method> wanted;
    std::ranges::transform(arguments.texts("--method"), std::back_inserter(wanted), parse_name<Method>);
    const Disclosure disclosure =
        arguments.has("--disclose") ? parse_name<Disclosure>(*arguments.text("--disclose")) : Net().disclosure;
    if (!arguments.has("--model") && (!wanted.empty() || arguments.has("--disclose") || arguments.has("--publish"))) {
        throw misuse("--method, --disclose and --publish say how a model is served; add --model");
    }
    std::vector<ServeOptions> models = exiting_on_signal([&] { return with_published_lists(arguments, disclosure); });
    for (ServeOptions& offer : models) {
        const ExitOnSignal exit_on_signal;
        Model model = read_net(*offer.net);
        offer.methods = methods_to_offer(model, *offer.net, wanted);
        console.tell(model.notes);
    }
    rpc::make_trial(folder, hosts, models, arguments.has("--web"));

    std::ranges::for_each(models, [&](const ServeOptions& model) { console.print(offer_in_words(model)); });
    const auto shown = [&](std::string_view name) {
        return printable((std::filesystem::path(folder) / name).string());
    };
    console.print(
        fmt::format("{1}Invite a customer, with the quota of lanes that you choose:\n"
                    "  blindfit clients add acme --config {0} --quota 10000/month --invitation acme.invitation\n"
                    "Start the server:\n"
                    "  blindfit serve --config {0}\n"
                    "Send the customer that invitation by a private channel, and nothing else. They run:\n"
                    "  blindfit check LOG --invitation acme.invitation\n",
                    shown(rpc::trial_file::config),
                    models.empty() ? "List your nets under \"models\" in the configuration.\n" : ""));
    if (hosts.empty()) {
        console.print(fmt::format("Keep {} for your own tests: it has every model and no quota.\n",
                                  shown(rpc::trial_file::token)));
    }
    if (hosts.empty() && arguments.has("--web") && !models.empty()) {
        console.print(fmt::format("So has {}, with which you can try the page.\n", shown(rpc::trial_file::invitation)));
    }
    if (!hosts.empty() && arguments.has("--web")) {
        console.print(
            "Browsers need a certificate that they already trust: set up deploy/nginx-web.conf, as docs/browser.md "
            "says.\n");
    }
    return exit_success;
}

}  // namespace

Command init_command() {
    const OptionGroup options{
        "Options",
        {{"FOLDER", "", "Where the files go; none is overwritten", Path::other, Times::once},
         {"--model", "NET", "A model to serve, under its file's name", Path::input, Times::any},
         {"--publish", "NAME", "An activity that customers may know; all others are hidden (default: all of today's)",
          Path::none, Times::any},
         {"--method", "NAME", "A method that customers may use (default: replay and track)", choices_of(Method()).names,
          Times::any},
         {"--disclose", "LEVEL", "What customers learn (default: counters); events adds what comes next",
          choices_of(Disclosure()).names},
         {"--host", "NAME", "A name or IP address by which other machines reach this one (default: loopback only)",
          Path::none, Times::any},
         {"--web", "", "Let browsers in too, so that a customer needs only the page blindfit.html"}}};
    return {
        .name = "init",
        .summary = "Make the certificate, ledger and configuration that a server needs",
        .description = fmt::format(
            "Writes server.json, a certificate that lasts {} days with the authority that "
            "vouches for it, a salt for fingerprints, and a ledger. Without --host that has one client, 'trial', "
            "for your own tests. Invite customers with 'blindfit clients add'.",
            rpc::certificate_days),
        .groups = {options},
        .examples = {{"Prepare to serve other organisations",
                      "blindfit init trial --model net.pnml --host models.example.org"}},
        .run = run_init,
    };
}

}  // namespace blindfit::cli
