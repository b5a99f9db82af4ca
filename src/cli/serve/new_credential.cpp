#include "cli/serve/new_credential.hpp"

#include <fmt/format.h>

#include <filesystem>

#include "core/files.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "rpc/server/setup/setup.hpp"

namespace blindfit::cli {
namespace {

rpc::Credential credential_in(const std::string& path) {
    const std::string pem = rpc::read_certificates(path);
    if (const auto problem = rpc::why_out_of_date(pem)) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: the certificate {}; ask for a current one", printable(path), *problem));
    }
    return rpc::Credential::of_certificate(pem).value();
}

/// NAME.token, or NAME.2.token and so on if an earlier token has that.
std::string free_token_path(const std::string& name) {
    std::string path = name + ".token";
    std::error_code ignored;
    for (int copy = 2; std::filesystem::exists(path, ignored); ++copy) {
        path = fmt::format("{}.{}.token", name, copy);
    }
    return path;
}

void take_back(const std::vector<std::string>& paths) {
    for (const std::string& path : paths) {
        if (std::error_code ignored; std::filesystem::is_regular_file(std::filesystem::symlink_status(path, ignored))) {
            std::filesystem::remove(path, ignored);
        }
    }
}

}  // namespace

OptionGroup credential_options() {
    return {
        "Credentials (for add and rotate)",
        {{"--invitation", "FILE", "Write all that the client needs there: address, authority, token and models",
          Path::other},
         {"--token-file", "FILE", "Write the bare token there (default without --invitation: NAME.token)", Path::other},
         {"--certificate", "FILE", "Know the client by this certificate, in place of a token", Path::input}}};
}

std::string issue_credential(const rpc::Account& client, const rpc::Config& config, const Arguments& arguments,
                             const std::function<void(const rpc::Credential&)>& enrol) {
    const std::optional<std::string> certificate = arguments.text("--certificate");
    if (certificate && arguments.has("--token-file")) {
        throw misuse("a credential is a token or a certificate; give one of the two options");
    }
    const std::optional<std::string> token = certificate ? std::nullopt : std::optional(random_secret());
    const rpc::Credential credential = token ? rpc::Credential::of_token(*token) : credential_in(*certificate);

    std::vector<std::pair<std::string, std::string>> files;
    std::string report;
    bool shuts_out_browsers = false;
    if (const auto path = arguments.text("--invitation")) {
        rpc::Invitation invitation = rpc::invitation_for(client, config);
        invitation.token = token;
        shuts_out_browsers = rpc::shows_browsers_own_authority(config);
        files.emplace_back(*path, rpc::invitation_text(invitation));
        report = fmt::format(" Send {} by a private channel. It leads to {}.", printable(*path), invitation.server);
    }
    if (token && (files.empty() || arguments.has("--token-file"))) {
        files.emplace_back(arguments.text("--token-file").value_or(free_token_path(client.name)), *token + "\n");
        report += fmt::format(" Its token is in {}, and the server keeps no copy.", printable(files.back().first));
    }
    // The files come first: the ledger keeps only a digest, so a token that could not be written would be lost.
    std::vector<std::string> written;
    try {
        for (const auto& [path, content] : files) {
            write_file(path, content, {.secret = true, .overwrite = false});
            written.push_back(path);
        }
        enrol(credential);
    } catch (const Error&) {
        take_back(written);
        throw;
    }
    if (shuts_out_browsers) {
        report +=
            "\nIt works with the command, but not yet in a browser, since none trusts the server's own authority. "
            "Never ask a customer to install that. Give browsers a certificate from a public authority, as "
            "deploy/nginx-web.conf does, and then make a new invitation; see docs/browser.md.";
    }
    return report;
}

}  // namespace blindfit::cli
