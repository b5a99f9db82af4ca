#include "rpc/server/setup/config.hpp"

#include <filesystem>

#include "core/files.hpp"
#include "core/text.hpp"
#include "json/reader.hpp"
#include "options/settings.hpp"
#include "rpc/common/address.hpp"

namespace blindfit::rpc {
namespace {

constexpr std::size_t max_config_bytes = 1U << 20U;

using Folder = std::filesystem::path;

void refuse_other_keys(const JsonField& section, const std::set<std::string>& known) {
    for (const std::string& key : section.names()) {
        if (!known.contains(key)) {
            section[key].fail("is not a setting");
        }
    }
}

std::string path_in(const Folder& folder, const JsonField& field) {
    if (field.text().empty()) {
        field.fail("is empty");
    }
    return folder / field.text();
}

Limits read_limits(const JsonField& section) {
    refuse_other_keys(section, {"open_batches", "steps", "memory_mib", "idle_seconds", "stop_seconds"});
    const auto number = [&](const char* key, std::int64_t low, std::int64_t high, std::int64_t fallback) {
        return section.has(key) ? section[key].integer(low, high) : fallback;
    };
    constexpr std::int64_t day = 24 * 60 * 60;
    Limits limits;
    limits.open_batches = number("open_batches", 1, 1024, limits.open_batches);
    limits.steps = number("steps", 1, max_steps, limits.steps);
    limits.memory_bytes = number("memory_mib", 1, 1 << 24, limits.memory_bytes >> 20U) << 20U;
    limits.idle = std::chrono::seconds(number("idle_seconds", 1, day, limits.idle.count()));
    limits.stop = std::chrono::seconds(number("stop_seconds", 0, day, limits.stop.count()));
    return limits;
}

ServeOptions read_offer(const JsonField& section, const Folder& folder) {
    Settings settings{
        .net = {{path_in(folder, section["file"])}}, .serving = {.name = section["name"].text()}, .has_net = true};
    std::set<std::string> known = read_settings(section, {Group::offer, Group::compile, Group::model}, settings,
                                                [&](const JsonField& field) { return path_in(folder, field); });
    known.insert({"file", "beam"});  // Configurations of release 0.2 may have a beam, which means nothing now.
    refuse_other_keys(section, known);
    return settings.serve_options();
}

Config::Invitations read_invitations(const JsonField& section, const Folder& folder) {
    refuse_other_keys(section, {"address", "web", "authority"});
    Config::Invitations invitations;
    if (section.has("address")) {
        invitations.address = parse_address(section["address"].text()).text();
    }
    if (section.has("web")) {
        invitations.web = parse_web_address(section["web"].text()).text();
    }
    if (section.has("authority")) {
        invitations.authority = section["authority"].is_null() ? "" : path_in(folder, section["authority"]);
    }
    return invitations;
}

Config read_sections(const JsonField& top, const Folder& folder) {
    refuse_other_keys(top, {"kind", "version", "listen", "web", "metrics", "ledger", "salt", "tls", "limits", "models",
                            "invitations"});
    Config config;
    config.options.listen = top.has("listen") ? top["listen"].text() : config.options.listen;
    config.options.metrics = top.has("metrics") ? std::optional(top["metrics"].text()) : std::nullopt;
    config.options.web = top.has("web") ? std::optional(parse_web_address(top["web"].text()).text()) : std::nullopt;
    config.options.ledger = path_in(folder, top["ledger"]);
    config.options.limits = top.has("limits") ? read_limits(top["limits"]) : Limits();
    config.salt_file = path_in(folder, top["salt"]);
    if (top.has("tls")) {
        refuse_other_keys(top["tls"], {"certificate", "key"});
        config.tls = {path_in(folder, top["tls"]["certificate"]), path_in(folder, top["tls"]["key"])};
    }
    if (top.has("invitations")) {
        config.invitations = read_invitations(top["invitations"], folder);
    }
    if (top.has("models")) {
        config.models = top["models"].list([&](const JsonField& model) { return read_offer(model, folder); });
    }
    return config;
}

}  // namespace

Config read_config(const std::string& path) {
    return parse_config(read_file(path, max_config_bytes), path);
}

Config parse_config(std::string_view content, const std::string& path) {
    try {
        const JsonDocument document(content);
        document.require_kind(config_kind, config_version);
        const Folder folder = Folder(path).parent_path();
        return read_sections(document.root(), folder.empty() ? "." : folder);
    } catch (const Error& error) {
        throw Error(ErrorCode::invalid_file, compose("{}: not a usable server's configuration: {}; 'blindfit init' "
                                                     "writes one, and docs/deployment.md lists the settings",
                                                     printable(path), message_of(error)));
    }
}

}  // namespace blindfit::rpc
