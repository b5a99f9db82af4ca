#include "rpc/server/setup/trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/files.hpp"
#include "core/secrets.hpp"
#include "rpc/common/wire.hpp"
#include "rpc/server/ledger/ledger.hpp"
#include "rpc/server/ledger/ledger_file.hpp"
#include "rpc/server/setup/authority.hpp"
#include "rpc/server/setup/config.hpp"
#include "rpc/server/setup/invite.hpp"

namespace blindfit::rpc {
namespace {

namespace fs = std::filesystem;

std::string name_for(const std::string& file, const std::vector<ServeOptions>& earlier) {
    std::string stem = fs::path(file).stem().string().substr(0, 56);
    std::ranges::replace_if(
        stem,
        [](char c) {
            return !is_name({&c, 1});
        },
        '-');
    std::string name = stem;
    for (int copy = 2; std::ranges::count(earlier, name, &ServeOptions::name) > 0; ++copy) {
        name = fmt::format("{}-{}", stem, copy);
    }
    return name;
}

Config trial_config(bool for_other_hosts, const std::vector<std::string>& model_files) {
    Config config;
    if (for_other_hosts) {
        config.options.listen = fmt::format("0.0.0.0:{}", default_port);
    }
    config.options.ledger = "ledger.db";
    config.tls = {"server.pem", "server.key"};
    config.salt_file = "salt";
    for (const std::string& file : model_files) {
        config.models.push_back(
            {.net = Net{{fs::absolute(file).lexically_normal()}}, .name = name_for(file, config.models)});
    }
    return config;
}

}  // namespace

void make_trial(const std::string& folder, const std::vector<std::string>& hosts,
                const std::vector<std::string>& model_files, bool for_browsers) {
    const std::vector<std::string> names = with_loopback(hosts);
    const Identity authority = make_authority(names);
    const std::string key = make_key();
    Config config = trial_config(!hosts.empty(), model_files);
    if (for_browsers) {
        config.options.web = fmt::format("{}:{}", hosts.empty() ? "ws://127.0.0.1" : "wss://0.0.0.0", default_web_port);
    }
    const std::string token = random_secret();

    make_private_folder(folder);
    std::vector<fs::path> written;
    const auto write = [&](std::string_view name, const std::string& content, bool secret) {
        write_file(fs::path(folder) / name, content, {.secret = secret, .overwrite = false});
        written.push_back(fs::path(folder) / name);
    };
    try {
        write(trial_file::config, config_text(config), false);
        write(trial_file::authority, authority.certificate, false);
        write(trial_file::authority_key, authority.key, true);
        write(config.tls->certificate, issue_certificate(authority, key, names), false);
        write(config.tls->key, key, true);
        write(*config.salt_file, random_secret() + "\n", true);
        write(trial_file::token, token + "\n", true);
        const std::string ledger = fs::path(folder) / *config.options.ledger;
        create_ledger(ledger);
        written.emplace_back(ledger);
        Ledger(ledger).add("trial", Credential::of_token(token), {}, std::nullopt);
        if (for_browsers && !model_files.empty()) {
            Invitation invitation = invitation_for({"trial"}, read_config(fs::path(folder) / trial_file::config));
            invitation.token = token;
            write(trial_file::invitation, invitation_text(invitation), true);
        }
    } catch (const Error&) {
        std::error_code ignored;
        for (const fs::path& path : written) {
            fs::remove(path, ignored);
        }
        throw;
    }
}

}  // namespace blindfit::rpc
