#include "rpc/server/setup/setup.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "core/files.hpp"
#include "core/names.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "json/writer.hpp"
#include "rpc/common/address.hpp"
#include "rpc/server/ledger/ledger.hpp"
#include "rpc/server/ledger/ledger_file.hpp"
#include "rpc/server/setup/authority.hpp"
#include "rpc/server/setup/config.hpp"

namespace blindfit::rpc {
namespace {

namespace fs = std::filesystem;

/// One that is not yet `taken`, and is from then on.
std::string name_for(const std::string& file, std::set<std::string>& taken) {
    const auto is_foreign = [](char c) { return !is_name(std::string(1, c)); };
    std::string stem = fs::path(file).stem().string().substr(0, 56);
    std::ranges::replace_if(stem, is_foreign, '-');
    std::string name = stem;
    for (int copy = 2; !taken.insert(name).second; ++copy) {
        name = fmt::format("{}-{}", stem, copy);
    }
    return name;
}

std::string trial_config(const std::vector<std::string>& hosts, const std::vector<ServeOptions>& models,
                         bool for_browsers) {
    std::set<std::string> names;
    const auto model_json = [&](const ServeOptions& model) {
        const std::string& given = model.net.value().file.path;
        const std::string file = fs::absolute(given).lexically_normal();
        if (find_invalid_utf8(file)) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("{}: the path is not valid UTF-8; rename the file", printable(file)));
        }
        return JsonObject()
            .add("name", name_for(given, names))
            .add("file", file)
            .add("methods", json_array(model.methods, name_of<Method>))
            .add("disclose", name_of(model.net->disclosure))
            .add("publish", model.net->reading.published)
            .finish();
    };
    JsonObject document = JsonObject::document(config_kind, config_version);
    document.add("listen", fmt::format("{}:{}", hosts.empty() ? "127.0.0.1" : "0.0.0.0", default_port));
    if (for_browsers) {
        document.add("web", fmt::format("ws://127.0.0.1:{}", default_web_port));
    }
    if (for_browsers && !hosts.empty()) {  // Browsers come by a proxy, which has a certificate that they trust.
        document.add("invitations",
                     std::map<std::string, std::string>{{"web", "wss://" + Address{hosts.front(), 443}.text()}});
    }
    document.add("tls", std::map<std::string, std::string>{{"certificate", "server.pem"}, {"key", "server.key"}});
    return document.add("ledger", "ledger.db")
        .add("salt", "salt")
        .add_lines("models", models, model_json)
        .finish()
        .text;
}

}  // namespace

void make_trial(const std::string& folder, const std::vector<std::string>& hosts,
                const std::vector<ServeOptions>& models, bool for_browsers) {
    const std::vector<std::string> names = with_loopback(hosts);
    const Identity authority = make_authority(names);
    const std::string key = make_key();
    const std::string token = random_secret();

    make_private_folder(folder);
    std::vector<fs::path> written;
    const auto write = [&](const fs::path& path, const std::string& content, bool secret) {
        write_file(path, content, {.secret = secret, .overwrite = false});
        written.push_back(path);
    };
    try {
        const fs::path home = folder;
        write(home / trial_file::config, trial_config(hosts, models, for_browsers), false);
        const Config config = read_config(home / trial_file::config);
        write(home / trial_file::authority, authority.certificate, false);
        write(home / trial_file::authority_key, authority.key, true);
        write(config.tls->certificate, issue_certificate(authority, key, names), false);
        write(config.tls->key, key, true);
        write(*config.salt_file, random_secret() + "\n", true);
        create_ledger(*config.options.ledger);
        written.emplace_back(*config.options.ledger);
        if (!hosts.empty()) {  // Others can reach this server, so it gets no client without limits.
            return;
        }
        write(home / trial_file::token, token + "\n", true);
        Ledger(*config.options.ledger).add("trial", Credential::of_token(token), {}, std::nullopt);
        if (for_browsers && !models.empty()) {
            Invitation invitation = invitation_for({"trial"}, config);
            invitation.token = token;
            write(home / trial_file::invitation, invitation_text(invitation), true);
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
