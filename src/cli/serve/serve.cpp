#include <fmt/format.h>

#include <thread>

#include "cli/commands.hpp"
#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "rpc/server/config.hpp"
#include "rpc/server/server.hpp"

namespace blindfit::cli {
namespace {

OptionGroup offer_options() {
    return {"Offering the model",
            {{"--name", "NAME", fmt::format("What clients call the model (default: {})", rpc::Terms().name)},
             {"--shape", "FILE", "Pad the program to this shape, from 'blindfit shape'", Path::input},
             {.name = "--engine",
              .value = "NAME",
              .help = "An engine that clients may use (default: bfv); tfhe's results can confirm a guessed net",
              .choices = {"bfv", "tfhe"},
              .repeatable = true}}};
}

rpc::Config config_from(const Arguments& arguments) {
    if (!arguments.has("--config") && !arguments.has("--model")) {
        throw Error(ErrorCode::invalid_usage, "give --model or --config (see 'blindfit serve --help')");
    }
    rpc::Config config = arguments.has("--config") ? rpc::read_config(*arguments.text("--config")) : rpc::Config();
    if (arguments.has("--model")) {
        config.models = {{*arguments.text("--model"), model_options_from(arguments),
                          arguments.text("--name").value_or(rpc::Terms().name), compile_options_from(arguments),
                          arguments.text("--shape")}};
        if (arguments.has("--engine")) {
            config.models.front().engines = arguments.texts("--engine");
        }
    } else {
        for (const OptionGroup& group : {offer_options(), compile_options(), model_options()}) {
            arguments.refuse(group, "needs --model; set it for each model in the configuration file");
        }
    }
    config.options.listen = arguments.text("--listen").value_or(config.options.listen);
    if (arguments.has("--metrics")) {
        config.options.metrics = arguments.text("--metrics");
    }
    config.options.quiet = arguments.has("--quiet");
    return config;
}

std::vector<rpc::ServedModel> load_models(const rpc::Config& config) {
    const StopAtOnce impatient;
    return rpc::load_served_models(config);
}

int run_serve(const Arguments& arguments, const Console& console) {
    const rpc::Config config = config_from(arguments);
    const rpc::ServerOptions options = rpc::load_options(config);
    rpc::Server server(load_models(config), options);
    console.print(fmt::format("Listening on {}\n", server.address()));
    while (!stop_flag()->load()) {
        std::this_thread::sleep_for(std::chrono::milliseconds(50));
    }
    server.stop();
    return exit_success;
}

}  // namespace

Command serve_command() {
    const OptionGroup server{
        "Server",
        {{.name = "--model",
          .value = "NET",
          .help = "The model to serve, in place of any in the configuration",
          .path = Path::input,
          .letter = 'm'},
         {"--config", "FILE", "TLS, clients, models and limits, as 'blindfit init' writes them", Path::input},
         {"--listen", "HOST:PORT",
          fmt::format("Where to listen (default: {}); port 0 picks a free one", rpc::ServerOptions().listen)},
         {"--metrics", "HOST:PORT", "Serve Prometheus metrics there, at /metrics"}}};
    return {
        .name = "serve",
        .summary = "Let others check their logs against your models, which they never see",
        .description =
            "Without --config it speaks plain text to anyone, and only on loopback. It logs JSON lines to "
            "standard error. On Ctrl-C or SIGTERM it lets the open batches end, then stops.",
        .groups = {server, offer_options(), compile_options(), model_options()},
        .examples = {{"Try it on one machine", "blindfit serve --model examples/orders.pnml"},
                     {"Serve other machines, with TLS and tokens", "blindfit serve --config trial/server.json"},
                     {"Tell clients only whether each case fits",
                      "blindfit serve --model net.pnml --disclose verdict"}},
        .run = run_serve,
    };
}

}  // namespace blindfit::cli
