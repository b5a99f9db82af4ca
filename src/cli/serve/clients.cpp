#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>

#include "cli/commands.hpp"
#include "core/files.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "rpc/common/wire.hpp"
#include "rpc/server/config.hpp"
#include "rpc/server/ledger.hpp"

namespace blindfit::cli {
namespace {

constexpr std::int64_t max_quota = 1'000'000'000'000'000;

OptionGroup rights_options() {
    return {"Rights (for add and set)",
            {{.name = "--allow",
              .value = "MODEL",
              .help = "A model that the client may use, or * for all (default: all)",
              .repeatable = true},
             {"--quota", "LANES", "Lanes in all, those already spent included, or none (default: none)"}}};
}

OptionGroup credential_options() {
    return {"Credentials (for add)",
            {{"--token-file", "FILE", "Write the new token there (default: NAME.token)", Path::other},
             {"--certificate", "FILE", "Know the client by this certificate, in place of a token", Path::input}}};
}

std::optional<std::int64_t> quota_from(const Arguments& arguments) {
    return arguments.text("--quota") == "none" ? std::nullopt : arguments.integer("--quota", 0, max_quota);
}

std::vector<std::string> models_from(const Arguments& arguments, const rpc::Config& config, const Console& console) {
    std::vector<std::string> models = arguments.texts("--allow");
    if (std::ranges::count(models, "*") > 0) {
        return {};
    }
    for (const std::string& model : models) {
        require_name(model, "model");
        if (std::ranges::count(config.models, model, &ServeOptions::name) == 0) {
            console.warn(fmt::format("the configuration lists no model {}", quote(model)));
        }
    }
    return models;
}

void add_client(rpc::Ledger& ledger, const std::string& name, std::vector<std::string> models,
                const Arguments& arguments, const Console& console) {
    std::optional<std::int64_t> quota = quota_from(arguments);
    for (const rpc::Account& earlier : ledger.accounts()) {
        if (earlier.name == name) {  // New credentials must not lift a client's limits.
            quota = arguments.has("--quota") ? quota : earlier.quota;
            models = arguments.has("--allow") ? models : earlier.models;
        }
    }
    if (const std::optional<std::string> path = arguments.text("--certificate")) {
        if (arguments.has("--token-file")) {
            throw Error(ErrorCode::invalid_usage, "a client has a token or a certificate; give one of the two options");
        }
        const auto credential = rpc::Credential::of_certificate(rpc::read_certificates(*path));
        if (!credential) {
            throw Error(ErrorCode::invalid_file,
                        fmt::format("{}: has expired or is not yet valid; ask for a current one", printable(*path)));
        }
        ledger.add(name, *credential, models, quota);
        console.status(fmt::format("Added {}.", name));
        return;
    }
    // The file comes first: the ledger keeps only a digest, so a token that could not be written would be lost.
    const std::string path = arguments.text("--token-file").value_or(name + ".token");
    const std::string token = random_secret();
    write_file(path, token + "\n", {.secret = true, .overwrite = false});
    try {
        ledger.add(name, rpc::Credential::of_token(token), models, quota);
    } catch (const Error&) {
        if (std::error_code ignored; std::filesystem::is_regular_file(std::filesystem::symlink_status(path, ignored))) {
            std::filesystem::remove(path, ignored);
        }
        throw;
    }
    console.status(fmt::format("Added {}. Its token is in {}, and nowhere else.", name, printable(path)));
}

std::string account_table(const std::vector<rpc::Account>& accounts) {
    std::size_t width = 4;
    for (const rpc::Account& account : accounts) {
        width = std::max(width, account.name.size());
    }
    const auto row = [&](const auto& name, const auto&... cells) {
        return fmt::format("{:{}}  {:11}  {:>10}  {:>10}  {:>10}  {}\n", name, width, cells...);
    };
    std::string table = row("name", "credential", "quota", "spent", "reserved", "models");
    for (const rpc::Account& account : accounts) {
        table += row(account.name, account.revoked ? "revoked" : account.credential.kind(),
                     account.quota ? std::to_string(*account.quota) : "none", account.spent, account.reserved,
                     account.models.empty() ? "*" : fmt::format("{}", fmt::join(account.models, ",")));
    }
    return table;
}

void check_usage(const std::string& action, const Arguments& arguments) {
    if (arguments.has("NAME") == (action == "list")) {
        throw Error(ErrorCode::invalid_usage,
                    action == "list" ? "list takes no name" : fmt::format("{} needs the client's name", action));
    }
    if (action != "add") {
        arguments.refuse(credential_options(), "is for add alone");
    }
    if (action != "add" && action != "set") {
        arguments.refuse(rights_options(), "is for add and set");
    }
    if (action == "set" && !arguments.has("--allow") && !arguments.has("--quota")) {
        throw Error(ErrorCode::invalid_usage, "set needs --allow or --quota");
    }
}

int run_clients(const Arguments& arguments, const Console& console) {
    const std::string action = *arguments.text("ACTION");
    check_usage(action, arguments);
    const rpc::Config config = rpc::read_config(*arguments.text("--config"));
    rpc::Ledger ledger(*config.options.ledger);
    if (action == "list") {
        console.print(account_table(ledger.accounts()));
        return exit_success;
    }
    const std::string name = *arguments.text("NAME");
    require_name(name, "client");
    const std::vector<std::string> models = models_from(arguments, config, console);
    if (action == "add") {
        add_client(ledger, name, models, arguments, console);
    } else if (action == "revoke") {
        ledger.revoke(name);
        console.status(fmt::format("Revoked {}.", name));
    } else {
        if (arguments.has("--quota")) {
            ledger.set_quota(name, quota_from(arguments));
        }
        if (arguments.has("--allow")) {
            ledger.set_models(name, models);
        }
        console.status(fmt::format("Changed {}.", name));
    }
    return exit_success;
}

}  // namespace

Command clients_command() {
    const OptionGroup subject{
        "Arguments",
        {{.name = "ACTION", .help = "What to do", .choices = {"add", "set", "revoke", "list"}, .required = true},
         {.name = "NAME", .help = "The client"},
         {.name = "--config",
          .value = "FILE",
          .help = "The server's configuration",
          .path = Path::input,
          .required = true}}};
    return {
        .name = "clients",
        .summary = "Add, change, revoke and list a server's clients",
        .description =
            "Changes hold at once on every running replica. A revoked client that is added again keeps the rights that "
            "you do not name. A quota is counted in lanes: a batch takes one "
            "for each of its variants, rounded up to a power of two.",
        .groups = {subject, rights_options(), credential_options()},
        .examples = {{"Let a customer use one model",
                      "blindfit clients add acme --config trial/server.json --allow orders --quota 10000"},
                     {"Shut it out", "blindfit clients revoke acme --config trial/server.json"}},
        .run = run_clients,
    };
}

}  // namespace blindfit::cli
