#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "cli/commands.hpp"
#include "cli/offline/offline_options.hpp"
#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "description/description_json.hpp"
#include "engine/tfhe/common/availability.hpp"
#include "job/job.hpp"
#include "offline/log_owner/log_owner.hpp"
#include "report/preview.hpp"
#include "report/report.hpp"

namespace blindfit::cli {
namespace {

OptionGroup request_options() {
    OptionGroup group = flags_of(Group::run, {"--engine", "--jobs", "--reuse"});
    const auto reword = [&](std::string_view name, const char* help) {
        std::ranges::find(group.options, name, &Option::name)->help = help;
    };
    reword("--lanes", "Pad the request to N variants of one length, hiding their number; N is a power of two");
    reword("--pad-steps", "Pad every variant to N events, hiding their lengths");
    return group;
}

/// Warnings do not stop the request: whether it is sent must not depend on the model's names.
void preview_request(const Check& check, const Console& console) {
    console.status(preview_text(check) + unknown_activities_text(check.unknown_activities()).text);
    try {
        check.require_shared_labels();
    } catch (const Error& error) {
        console.warn(error.what());
    }
}

void require_room_for_ticket(const std::optional<std::string>& ticket_path, const std::string& key_path) {
    std::error_code ignored;
    if (ticket_path && (*ticket_path == "-" || std::filesystem::exists(*ticket_path, ignored))) {
        throw misuse("--ticket {} is not a new file; an earlier reply may need it, so choose another name",
                     quote(*ticket_path));
    }
    if (!ticket_path && (key_path == "-" || std::filesystem::is_other(key_path, ignored))) {
        throw misuse("a ticket cannot lie beside a piped key; name a file with --ticket");
    }
}

/// The ticket goes first, so that no request exists whose reply could not be read.
void save_request(const offline::Encrypted& files, const std::string& path, const std::string& ticket_path,
                  const Console& console) {
    write_file(ticket_path, files.ticket, {.secret = true, .overwrite = false});
    try {
        console.save(path, files.request);
    } catch (const Error&) {
        std::error_code ignored;
        std::filesystem::remove(ticket_path, ignored);
        throw;
    }
    console.status(fmt::format("Wrote {} ({}) for the model owner.\nKeep {} to yourself: decrypt needs it.",
                               path == "-" ? "the request" : printable(path), format_bytes(files.request.size()),
                               printable(ticket_path)));
}

int run_encrypt(const Arguments& arguments, const Console& console) {
    tfhe::require_available();
    const std::string path = binary_output(arguments, console);
    const std::string key_path = *arguments.text("--key");
    const std::optional<std::string> ticket_path = arguments.text("--ticket");
    require_room_for_ticket(ticket_path, key_path);
    const OfflineFile key(offline::FileKind::key, key_path);
    Settings settings = settings_from(arguments, {Group::run, Group::log});
    settings.options.check.engine = EngineKind::tfhe;
    const offline::Encrypted files = exiting_on_signal([&] {
        const std::string described = *arguments.text("--description");
        const Job job(log_files(arguments),
                      parse_checked_description(read_file(described, max_description_bytes), described),
                      settings.options, {.tell = console.listener()});
        const Check& check = job.check();
        offline::Encrypted encrypted = offline::encrypt(check, key.envelope());
        preview_request(check, console);
        return encrypted;
    });
    save_request(files, path, ticket_path.value_or(offline::ticket_path(key_path, files.request_id)), console);
    return exit_success;
}

}  // namespace

Command encrypt_command() {
    const OptionGroup files{
        "Files",
        {log_argument(),
         {"--description", "FILE", "The model's description, from 'blindfit describe'", Path::input, Times::once},
         {"--key", "FILE", "From 'blindfit keygen'", Path::input, Times::once},
         {"--output", "FILE", "Write the request here", Path::output, Times::once},
         {"--ticket", "FILE", "Write the ticket here (default: a new file beside the key)", Path::output}}};
    return {
        .name = "encrypt",
        .summary = "Encrypt a log as one request file (offline, log owner)",
        .description =
            "The request is the one file that goes to the model owner. It holds the evaluation key and the encrypted "
            "events of each distinct trace, and shows their number and lengths unless you pad them.\n"
            "Case ids and activity names stay with you, in a ticket file that 'blindfit decrypt' finds beside the key.",
        .groups = {files, request_options(), flags_of(Group::log)},
        .everyday = {"--ticket", "--lanes", "--pad-steps", "--ongoing", "--case-column", "--activity-column",
                     "--timestamp-column", "--activity-map"},
        .examples = {{"Encrypt a log",
                      "blindfit encrypt log.csv --description description.json --key my.key -o request"},
                     {"Ask about unfinished orders, and hide how far they are",
                      "blindfit encrypt log.csv --description description.json --key my.key --ongoing --pad-steps 12 "
                      "-o request"}},
        .run = run_encrypt,
        .is_offline = true,
    };
}

}  // namespace blindfit::cli
