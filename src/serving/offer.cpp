#include "serving/offer.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <set>

#include "core/files.hpp"
#include "core/secrets.hpp"
#include "core/text.hpp"
#include "description/description_json.hpp"
#include "engine/model_owner/engines.hpp"

namespace blindfit {
namespace {

std::string read_salt(const std::string& path) {
    std::string salt = read_secret(path);
    if (salt.size() < 32) {
        throw Error(ErrorCode::invalid_file,
                    fmt::format("{}: a salt needs at least 32 random characters; 'openssl rand -hex 32' prints one",
                                printable(path)));
    }
    return salt;
}

std::string user_salt() {
    const std::string folder = state_folder();
    const std::string path = folder + "/salt";
    make_private_folder(folder);
    try {
        write_file(path, random_secret() + "\n", {.secret = true, .overwrite = false});
    } catch (const Error&) {
        // It is there already, from an earlier run or from a replica that started at the same moment.
        if (std::error_code ignored; !std::filesystem::exists(path, ignored)) {
            throw;
        }
    }
    return read_salt(path);
}

}  // namespace

Model read_net(const Net& net) {
    return net.file.content ? parse_model(*net.file.content, net.file.path, net.reading)
                            : read_model(net.file.path, net.reading);
}

CompileOptions compile_options_of(const Net& net, StopFlag stop) {
    return {.counting = net.counting, .disclosure = net.disclosure, .token_cap = net.token_cap, .stop = stop};
}

std::vector<PreparedModel> prepare_offer(const ServeOptions& offer, const std::optional<std::string>& salt_file) {
    Terms terms{.name = offer.name,
                .compile = compile_options_of(*offer.net),
                .salt = salt_file ? read_salt(*salt_file) : user_salt()};
    if (offer.shape_file) {
        terms.shape = parse_shape(read_file(*offer.shape_file, max_description_bytes), *offer.shape_file);
    }
    const Model model = read_net(*offer.net);
    std::vector<PreparedModel> prepared;
    for (const EngineKind engine : std::set(offer.engines.begin(), offer.engines.end())) {
        model_owner_engine(engine).require_built();
        terms.engine = engine;
        Notes& notes = prepared.emplace_back(model.net, terms).notes;
        notes.insert(notes.begin(), model.notes.begin(), model.notes.end());
    }
    return prepared;
}

}  // namespace blindfit
