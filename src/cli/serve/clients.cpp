#include <fmt/ranges.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/serve/new_credential.hpp"
#include "cli/shell/command_line.hpp"
#include "core/names.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "rpc/server/ledger/ledger.hpp"
#include "rpc/server/setup/config.hpp"

namespace blindfit::cli {
namespace {

constexpr std::int64_t max_quota = 1'000'000'000'000'000;

OptionGroup rights_options() {
    return {
        "Rights (for add and set)",
        {{"--allow", "MODEL", "A model that the client may use, or * for all, later ones too (default: those of today)",
          Path::none, Times::any},
         {"--quota", "LANES", "N/month; or N in all, those already spent included; or none (default: none)"}}};
}

std::optional<rpc::Quota> quota_from(const Arguments& arguments) {
    constexpr std::string_view monthly = "/month";
    const std::string text = arguments.text("--quota").value_or("none");
    if (text == "none") {
        return std::nullopt;
    }
    const bool is_monthly = text.ends_with(monthly);
    const std::string lanes = text.substr(0, text.size() - (is_monthly ? monthly.size() : 0));
    return rpc::Quota{parse_integer("--quota (N, N/month or none)", lanes, {0, max_quota}), is_monthly};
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

/// The client as the ledger has it, or a new one, with the rights that the options name.
rpc::Account client_from(rpc::Ledger& ledger, const Arguments& arguments, const rpc::Config& config,
                         const Console& console) {
    rpc::Account client{*arguments.text("NAME")};
    require_name(client.name, "client");
    const std::vector<rpc::Account> all = ledger.accounts();
    if (const auto earlier = std::ranges::find(all, client.name, &rpc::Account::name); earlier != all.end()) {
        client = *earlier;
    } else if (arguments.text("ACTION") == "add" && !arguments.has("--allow")) {
        if (config.models.empty()) {
            throw misuse("the configuration lists no model; name what this client may use with --allow");
        }
        std::ranges::transform(config.models, std::back_inserter(client.models), &ServeOptions::name);
    }
    client.quota = arguments.has("--quota") ? quota_from(arguments) : client.quota;
    client.models = arguments.has("--allow") ? models_from(arguments, config, console) : client.models;
    return client;
}

std::string credentials_text(const rpc::Account& account) {
    std::vector<std::string> kinds(account.credentials.size());
    std::ranges::transform(account.credentials, kinds.begin(), &rpc::Credential::kind);
    return kinds.empty() ? "revoked" : fmt::to_string(fmt::join(kinds, ","));
}

std::string quota_text(const std::optional<rpc::Quota>& quota) {
    return quota ? fmt::format("{}{}", quota->lanes, quota->is_monthly ? "/month" : "") : "none";
}

std::string account_table(const std::vector<rpc::Account>& accounts) {
    std::size_t name_width = 4;
    std::size_t credential_width = 11;
    std::size_t quota_width = 10;
    for (const rpc::Account& account : accounts) {
        name_width = std::max(name_width, account.name.size());
        credential_width = std::max(credential_width, credentials_text(account).size());
        quota_width = std::max(quota_width, quota_text(account.quota).size());
    }
    const auto row = [&](const auto& name, const auto& credentials, const auto& quota, const auto&... cells) {
        return fmt::format("{:{}}  {:{}}  {:>{}}  {:>10}  {:>10}  {}\n", name, name_width, credentials,
                           credential_width, quota, quota_width, cells...);
    };
    std::string table = row("name", "credential", "quota", "spent", "reserved", "models");
    for (const rpc::Account& account : accounts) {
        table += row(account.name, credentials_text(account), quota_text(account.quota), account.spent,
                     account.reserved, account.models.empty() ? "*" : fmt::to_string(fmt::join(account.models, ",")));
    }
    return table;
}

std::string usage_csv(const std::vector<rpc::Usage>& usage) {
    std::string csv = "month,client,model,batches,lanes\n";
    for (const rpc::Usage& row : usage) {
        csv += fmt::format("{},{},{},{},{}\n", row.month, csv_field(row.client), csv_field(row.model),
                           row.batches ? std::to_string(*row.batches) : "", row.lanes);
    }
    return csv;
}

OptionGroup revoke_options() {
    return {"For revoke", {{"--old", "", "Revoke only the credentials from before the last rotate"}}};
}

void check_usage(const std::string& action, const Arguments& arguments) {
    if (const bool is_for_all = action == "list" || action == "usage"; arguments.has("NAME") == is_for_all) {
        throw Error(ErrorCode::invalid_usage, action + (is_for_all ? " takes no name" : " needs the client's name"));
    }
    if (action != "add" && action != "rotate") {
        arguments.refuse(credential_options(), "is for add and rotate");
    }
    if (action != "add" && action != "set") {
        arguments.refuse(rights_options(), "is for add and set");
    }
    if (action != "revoke") {
        arguments.refuse(revoke_options(), "is for revoke");
    }
    if (action == "set" && !arguments.has("--allow") && !arguments.has("--quota")) {
        throw misuse("set needs --allow or --quota");
    }
}

/// Gives what to tell the user.
std::string change_client(const std::string& action, const rpc::Account& client, rpc::Ledger& ledger,
                          const rpc::Config& config, const Arguments& arguments) {
    const std::string& name = client.name;
    if (action == "add") {
        const auto add = [&](const rpc::Credential& given) { ledger.add(name, given, client.models, client.quota); };
        return fmt::format("Added {}, for {}.{}", name,
                           client.models.empty() ? "all models" : quote_some(client.models),
                           issue_credential(client, config, arguments, add));
    }
    if (action == "rotate") {
        const bool has_certificate = !client.credentials.empty() && client.credentials.front().kind() == "certificate";
        if (has_certificate && !arguments.has("--certificate") && !arguments.has("--token-file")) {
            throw misuse(
                "{} is known by a certificate; give that or a new one with --certificate, or ask "
                "for a token with --token-file",
                name);
        }
        const auto rotate = [&](const rpc::Credential& given) { ledger.rotate(name, given); };
        return fmt::format(
            "{0} has a new credential.{1}\nThe older ones hold until 'blindfit clients revoke {0} --old'.", name,
            issue_credential(client, config, arguments, rotate));
    }
    if (arguments.has("--old")) {
        return fmt::format("Revoked {} of {}.", counted(ledger.revoke_older(name), "older credential"), name);
    }
    if (action == "revoke") {
        ledger.revoke(name);
        return fmt::format("Revoked {}.", name);
    }
    if (arguments.has("--quota")) {
        ledger.set_quota(name, client.quota);
    }
    if (arguments.has("--allow")) {
        ledger.set_models(name, client.models);
    }
    return fmt::format("Changed {}.", name);
}

int run_clients(const Arguments& arguments, const Console& console) {
    const std::string action = *arguments.text("ACTION");
    check_usage(action, arguments);
    const rpc::Config config = rpc::read_config(*arguments.text("--config"));
    rpc::Ledger ledger(*config.options.ledger);
    if (action == "list") {
        console.print(account_table(ledger.accounts()));
    } else if (action == "usage") {
        console.print(usage_csv(ledger.usage()));
    } else {
        console.status(
            change_client(action, client_from(ledger, arguments, config, console), ledger, config, arguments));
    }
    return exit_success;
}

}  // namespace

Command clients_command() {
    const OptionGroup subject{
        "Arguments",
        {{"ACTION", "", "What to do", OneOf{"add", "set", "rotate", "revoke", "list", "usage"}, Times::once},
         {"NAME", "", "The client"},
         {"--config", "FILE", "The server's configuration", Path::input, Times::once}}};
    return {
        .name = "clients",
        .summary = "Invite, change and revoke a server's clients, and list what they have used",
        .description =
            "Changes hold at once on every running replica. A revoked client that is added again keeps the rights that "
            "you do not name. A quota is counted in lanes: a batch takes one "
            "for each of its variants, rounded up to a power of two. Months are those of UTC. 'usage' prints CSV.",
        .groups = {subject, rights_options(), credential_options(), revoke_options()},
        .examples = {{"Invite a customer to one model",
                      "blindfit clients add acme --config trial/server.json --allow orders --quota 10000/month "
                      "--invitation acme.invitation"},
                     {"Give it new credentials, beside the old",
                      "blindfit clients rotate acme --config trial/server.json --invitation acme-2.invitation"},
                     {"End the old ones, once it has switched",
                      "blindfit clients revoke acme --old --config trial/server.json"},
                     {"See what each client used in each month", "blindfit clients usage --config trial/server.json"}},
        .run = run_clients,
    };
}

}  // namespace blindfit::cli
