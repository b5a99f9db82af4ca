#include <fmt/format.h>

#include <filesystem>

#include "cli/commands.hpp"
#include "cli/shell/signals.hpp"
#include "core/files.hpp"
#include "core/text.hpp"
#include "offline/log_owner/log_owner.hpp"

namespace blindfit::cli {
namespace {

int run_keygen(const Arguments& arguments, const Console& console) {
    const std::string path = arguments.text("--output").value_or("-");
    if (path == "-") {
        throw misuse("a secret key is not written to standard output; name a file");
    }
    if (std::error_code ignored; std::filesystem::exists(path, ignored)) {
        throw misuse("{} exists, and a key never overwrites a file; choose another name", quote(path));
    }
    const std::string content = offline::write_key(tfhe::generate_keys());
    throw_if_stopped(stop_flag());
    write_file(path, content, {.secret = true, .overwrite = false});
    console.status(fmt::format("Wrote key {} to {}. Keep it secret; no reply can be read without it.",
                               offline::unseal(offline::FileKind::key, content, path).key_id, printable(path)));
    return exit_success;
}

}  // namespace

Command keygen_command() {
    return {
        .name = "keygen",
        .summary = "Make a secret key (offline, log owner)",
        .description =
            "Makes a key for the tfhe engine, in a new file of 30 MB that only you can read. One key serves any number "
            "of requests to any model. A model owner can tell which requests share a key.",
        .groups = {{"Files",
                    {{"--output", "FILE", "Write the key here; the file must not exist", Path::output, Times::once}}}},
        .examples = {{"Make a key", "blindfit keygen -o my.key"}},
        .run = run_keygen,
        .is_offline = true,
    };
}

}  // namespace blindfit::cli
