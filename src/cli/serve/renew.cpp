#include <fmt/format.h>

#include "cli/commands.hpp"
#include "rpc/server/setup/authority.hpp"
#include "rpc/server/setup/setup.hpp"

namespace blindfit::cli {
namespace {

int run_renew(const Arguments& arguments, const Console& console) {
    const std::vector<std::string> hosts = arguments.texts("--new-authority");
    const std::string certificate = rpc::renew_certificate(rpc::read_config(*arguments.text("--config")), hosts);
    console.status(fmt::format(
        "The new certificate lasts until {}. {}\nReload the server: send it SIGHUP, or run 'systemctl reload "
        "blindfit'. Reload every replica too, and any proxy that shows this certificate itself.",
        rpc::date_of(rpc::expiry_of(certificate)),
        hosts.empty() ? "Clients need nothing new."
                      : "No client trusts it yet. First send each a new invitation from 'blindfit clients rotate', "
                        "which works both before and after the reload."));
    return exit_success;
}

}  // namespace

Command renew_command() {
    const OptionGroup options{
        "Options",
        {{"--config", "FILE", "The server's configuration", Path::input, Times::once},
         {"--new-authority", "HOST",
          "Start a new authority, for this name or IP address; every client then needs a new invitation", Path::none,
          Times::any}}};
    return {
        .name = "renew",
        .summary = "Renew a server's certificate, with nothing new to send to its clients",
        .description = fmt::format("The authority that 'blindfit init' made signs a certificate for the same hosts, "
                                   "which lasts {} days. A running server takes it up when it is reloaded.",
                                   rpc::certificate_days),
        .groups = {options},
        .examples = {{"Renew, which may be done at any time", "blindfit renew --config trial/server.json"}},
        .run = run_renew,
    };
}

}  // namespace blindfit::cli
