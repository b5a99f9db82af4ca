#include <fmt/format.h>

#include <filesystem>

#include "cli/check/result_output.hpp"
#include "cli/commands.hpp"
#include "cli/offline/offline_options.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "engine/tfhe/common/availability.hpp"
#include "offline/log_owner/log_owner.hpp"

namespace blindfit::cli {
namespace {

std::string find_ticket(const std::string& key_path, const offline::Envelope& reply) {
    std::string path = offline::ticket_path(key_path, offline::request_id_of(reply));
    if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
        throw Error(
            ErrorCode::invalid_file,
            fmt::format("{} needs the ticket that 'blindfit encrypt' wrote with its request, but {} is missing; "
                        "name it with --ticket",
                        reply.name, printable(path)));
    }
    return path;
}

int run_decrypt(const Arguments& arguments, const Console& console) {
    tfhe::require_available();
    const ResultOutput output(arguments);
    const std::string key_path = *arguments.text("--key");
    const OfflineFile key(offline::FileKind::key, key_path);
    if (is_open_to_all(key_path)) {
        console.warn(
            fmt::format("every user of this machine may read the key {}; run chmod 600 on it", quote(key_path)));
    }
    const OfflineFile reply(offline::FileKind::reply, *arguments.text("REPLY"));
    offline::require_same_key(reply.envelope(), key.envelope());
    const OfflineFile ticket(offline::FileKind::ticket, arguments.has("--ticket")
                                                            ? *arguments.text("--ticket")
                                                            : find_ticket(key_path, reply.envelope()));
    const SavedResult saved{offline::decrypt(reply.envelope(), ticket.envelope(), key.envelope())};
    output.require_disclosure(saved.result.method, saved.result.disclosure);
    console.tell(saved.result.notes);
    return output.deliver(saved, console);
}

}  // namespace

Command decrypt_command() {
    const OptionGroup files{
        "Files",
        {{"REPLY", "", "From 'blindfit evaluate'", Path::input, Times::once},
         {"--key", "FILE", "The key that encrypted the request", Path::input, Times::once},
         {"--ticket", "FILE", "The request's ticket (default: found beside the key)", Path::input}}};
    return {
        .name = "decrypt",
        .summary = "Read the model owner's reply (offline, log owner)",
        .description =
            "Gives the same result as 'blindfit check', in the same forms. It needs the key and the ticket that "
            "'blindfit encrypt' wrote, but not the log. Do not tell the model owner what a reply decrypts to, or "
            "whether it does: one who cheats could learn about the key from that.",
        .groups = {files, output_options()},
        .examples = {{"Read a reply", "blindfit decrypt reply --key my.key"},
                     {"Save the result and a report",
                      "blindfit decrypt reply --key my.key -o result.json --report report.html"}},
        .run = run_decrypt,
        .is_offline = true,
    };
}

}  // namespace blindfit::cli
