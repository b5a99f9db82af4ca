#include "cli/offline/offline_options.hpp"

#include <fmt/format.h>

#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "core/files.hpp"
#include "offline/common/description_file.hpp"
#include "replay/description_json.hpp"
#include "rpc/server/served_model.hpp"

namespace blindfit::cli {

OptionGroup description_options() {
    return {
        "Describing the model",
        {{"--name", "NAME", fmt::format("What the log owner sees the model called (default: {})", rpc::Terms().name)},
         {"--shape", "FILE", "Describe the program as padded to this shape, from 'blindfit shape'", Path::input},
         {"--salt", "FILE", "The secret salt of the net's fingerprint (default: this user's own)", Path::input}}};
}

DescribedModel describe_model(const std::string& path, const Arguments& arguments, const Console& console) {
    rpc::Terms terms{.compile = compile_options_from(arguments), .engine = "tfhe"};
    terms.name = arguments.text("--name").value_or(terms.name);
    const Model model = load_model(path, arguments, console);
    const StopAtOnce impatient;
    if (const auto shape = arguments.text("--shape")) {
        terms.shape = parse_shape(read_file(*shape, offline::max_description_bytes), *shape);
    }
    const auto salt = arguments.text("--salt");
    const rpc::ServedModel served =
        rpc::prepare_model(model.net, terms, salt ? rpc::read_salt(*salt) : rpc::user_salt());
    console.tell(served.notes);
    return {served.offered.description, *served.program};
}

Option file_output(std::string help) {
    return {.name = "--output",
            .value = "FILE",
            .help = std::move(help),
            .path = Path::output,
            .required = true,
            .letter = 'o'};
}

std::string binary_output(const Arguments& arguments, const Console& console) {
    std::string path = *arguments.text("--output");
    if (path == "-" && console.prints_to_terminal()) {
        throw Error(ErrorCode::invalid_usage, "--output - would write binary data to the terminal; name a file");
    }
    return path;
}

OfflineFile::OfflineFile(offline::FileKind kind, const std::string& path) {
    const StopAtOnce impatient;
    content_ = read_file(path, offline::max_file_bytes);
    envelope_ = offline::unseal(kind, content_, path == "-" ? "standard input" : path);
}

}  // namespace blindfit::cli
