#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <thread>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "core/text.hpp"
#include "rpc/server/launch.hpp"

namespace blindfit::cli {
namespace {

/// Lets this process open 65,536 descriptors, or as many as the system allows it.
void raise_descriptor_limit() {
    rlimit limit{};
    if (::getrlimit(RLIMIT_NOFILE, &limit) == 0) {
        limit.rlim_cur = std::max(limit.rlim_cur, std::min<rlim_t>(limit.rlim_max, 1U << 16U));
        ::setrlimit(RLIMIT_NOFILE, &limit);
    }
}

int run_serve(const Arguments& arguments, const Console& console) {
    Settings settings = settings_from(arguments, {Group::server, Group::offer, Group::compile, Group::model});
    settings.serving.quiet = arguments.has("--quiet");
    raise_descriptor_limit();
    const ReloadRequests reloads;
    std::optional<rpc::Launch> launch;
    try {
        exiting_on_signal([&] { launch.emplace(settings.serve_options(), rpc::ServerOptions().listen); });
    } catch (const Error& error) {
        // A service's standard error is its log.
        const bool may_quote_a_net =
            error.code() == ErrorCode::invalid_model || error.code() == ErrorCode::limit_exceeded;
        if (!may_quote_a_net || arguments.has("--model") || ::isatty(STDERR_FILENO) == 1) {
            throw;
        }
        throw Error(error.code(),
                    fmt::format("{}: a model cannot be served; 'blindfit inspect' on this configuration says why",
                                printable(arguments.text("--config").value_or(""))));
    }
    console.print(fmt::format("Listening on {}\n", launch->address()));
    while (!stop_flag()->load()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
        try {
            for (const std::string& news : reloads.take() ? launch->reload(stop_flag()) : std::vector<std::string>()) {
                console.print(news + "\n");
            }
        } catch (const Error&) {
            continue;  // It is in the log, and the server goes on as it was.
        }
    }
    launch->stop();
    return exit_success;
}

}  // namespace

Command serve_command() {
    OptionGroup server = flags_of(Group::server);
    server.options.insert(server.options.begin(),
                          {"--model", "NET", "The model to serve, in place of any in the configuration", Path::input});
    return {
        .name = "serve",
        .summary = "Let others check their logs against your models, which they never see",
        .description =
            "Without --config it speaks plain text to anyone, and only on loopback. It logs JSON lines to "
            "standard error. On SIGHUP it reads its models and its certificate again. On Ctrl-C or SIGTERM it lets the "
            "open batches end, then stops.",
        .groups = {server, flags_of(Group::offer), flags_of(Group::compile), flags_of(Group::model)},
        .everyday = {"--model", "--config", "--listen", "--web", "--metrics", "--name", "--method", "--disclose",
                     "--publish", "--shape"},
        .examples = {{"Try it on one machine", "blindfit serve --model examples/orders.pnml"},
                     {"Serve other machines, with TLS and tokens", "blindfit serve --config trial/server.json"},
                     {"Tell clients only whether each case fits",
                      "blindfit serve --model net.pnml --disclose verdict"}},
        .run = run_serve,
    };
}

}  // namespace blindfit::cli
