#include "cli/offline/offline_options.hpp"

#include "cli/options.hpp"
#include "cli/shell/signals.hpp"
#include "core/files.hpp"
#include "serving/offer.hpp"

namespace blindfit::cli {

OptionGroup description_options() {
    OptionGroup group = flags_of(Group::offer, {"--engine", "--method"});
    group.options.push_back(
        {"--salt", "FILE", "The secret salt of the net's fingerprint (default: this user's own)", Path::input});
    return group;
}

PreparedModel describe_model(const std::string& path, const Arguments& arguments, const Console& console) {
    Settings settings = settings_from(arguments, {Group::offer, Group::compile, Group::model});
    settings.net.file.path = path;
    settings.serving.net = settings.net;
    settings.serving.engines = {EngineKind::tfhe};
    PreparedModel model =
        exiting_on_signal([&] { return prepare_offer(settings.serving, arguments.text("--salt")).at(0); });
    console.tell(model.notes);
    for (const std::string& caution : model.cautions()) {
        console.warn(caution);
    }
    return model;
}

std::string binary_output(const Arguments& arguments, const Console& console) {
    std::string path = *arguments.text("--output");
    if (path == "-" && console.prints_to_terminal()) {
        throw misuse("--output - would write binary data to the terminal; name a file");
    }
    return path;
}

OfflineFile::OfflineFile(offline::FileKind kind, const std::string& path) {
    const ExitOnSignal exit_on_signal;
    content_ = read_file(path, offline::max_file_bytes);
    envelope_ = offline::unseal(kind, content_, path == "-" ? "standard input" : path);
}

}  // namespace blindfit::cli
