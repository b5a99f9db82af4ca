#include "serving/offer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <set>

#include "core/files.hpp"
#include "core/option.hpp"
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

/// An engine that only replays is left to that, if the offer has both replay and another engine. Else it is refused.
std::set<EngineKind> engines_for(Method method, const ServeOptions& offer) {
    const std::set all(offer.engines.begin(), offer.engines.end());
    std::set able = all;
    std::erase_if(able,
                  [&](EngineKind kind) { return method != Method::replay && model_owner_engine(kind).only_replays; });
    return able.empty() || std::ranges::count(offer.methods, Method::replay) == 0 ? all : able;
}

std::string way_to_write_shape(const ServeOptions& offer, const Shapes& shapes) {
    const Net& net = *offer.net;
    std::string command = "blindfit shape " + printable(net.file.path);
    const auto add = [&](Option option, const std::string& value) { command += " " + option.with(value).text; };
    std::ranges::for_each(shapes, [&](const auto& each) { add(option::method, name_of(each.first)); });
    add(option::disclose, name_of(net.disclosure));
    if (net.counting != Counting::standard || net.token_cap != default_token_cap) {
        add(option::counting, name_of(net.counting));
        add(option::token_cap, std::to_string(net.token_cap));
    }
    return fmt::format(
        "write it anew with '{} -o {}', adding the other nets that share it and any options by which they are read",
        command, printable(offer.shape_file.value_or("")));
}

}  // namespace

Model read_net(const Net& net) {
    return net.file.content ? parse_model(*net.file.content, net.file.path, net.reading)
                            : read_model(net.file.path, net.reading);
}

CompileOptions compile_options_of(const Net& net, StopFlag stop) {
    return {.counting = net.counting, .disclosure = net.disclosure, .token_cap = net.token_cap, .stop = stop};
}

void warn_of_idle_options(const Net& net, const std::vector<Method>& methods, Notes& notes) {
    if (std::ranges::count(methods, Method::replay) == 0 &&
        (net.counting != Counting::standard || net.token_cap != default_token_cap)) {
        notes.push_back(warning(compose("{} and {} are for {}, and were not used", option::counting, option::token_cap,
                                        option::method.with("replay"))));
    }
}

std::vector<Method> methods_to_offer(Model& model, const Net& net, const std::vector<Method>& wanted) {
    std::vector<Method> methods;
    for (const Method method :
         wanted.empty() ? std::set{Method::replay, Method::track} : std::set(wanted.begin(), wanted.end())) {
        try {
            if (method != Method::replay || model.net.transitions.size() > max_transitions) {
                CompileOptions options = compile_options_of(net);
                options.method = method;
                static_cast<void>(compile_model(model.net, options));
            }
            methods.push_back(method);
        } catch (const Error& error) {
            const Message problem = compose("{}: {}", printable(model.name), message_of(error));
            if (!wanted.empty()) {
                throw Error(error.code(), problem);
            }
            model.notes.push_back(
                warning(compose("{} is not offered for {}", method == Method::track ? "tracking" : "replay", problem)));
        }
    }
    return methods;
}

Notes notes_on(const std::vector<PreparedModel>& models) {
    Notes all;
    for (const PreparedModel& model : models) {
        Notes own = model.notes;
        std::ranges::transform(model.cautions(), std::back_inserter(own), warning);
        std::ranges::copy_if(own, std::back_inserter(all),
                             [&](const Note& note) { return std::ranges::count(all, note) == 0; });
    }
    return all;
}

std::string offered_fingerprint(const ServeOptions& offer, const std::optional<std::string>& salt_file) {
    return fingerprint_under(read_net(*offer.net).net, {.compile = compile_options_of(*offer.net),
                                                        .salt = salt_file ? read_salt(*salt_file) : user_salt()});
}

std::vector<PreparedModel> prepare_offer(const ServeOptions& offer, const std::optional<std::string>& salt_file,
                                         StopFlag stop) {
    Terms terms{.name = offer.name,
                .compile = compile_options_of(*offer.net, stop),
                .salt = salt_file ? read_salt(*salt_file) : user_salt()};
    const Shapes shapes = offer.shape_file
                              ? parse_shapes(read_file(*offer.shape_file, max_description_bytes), *offer.shape_file)
                              : Shapes();
    Model model = read_net(*offer.net);
    warn_of_idle_options(*offer.net, offer.methods, model.notes);
    std::vector<PreparedModel> prepared;
    for (const Method method : std::set(offer.methods.begin(), offer.methods.end())) {
        terms.compile.method = method;
        if (offer.shape_file && !shapes.contains(method)) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("{0}: has no shape for {1}; write one with 'blindfit shape --method {1}', and name "
                                    "every method that is served",
                                    printable(*offer.shape_file), name_of(method)));
        }
        terms.shape = offer.shape_file ? std::optional(shapes.at(method)) : std::nullopt;
        for (const EngineKind engine : engines_for(method, offer)) {
            model_owner_engine(engine).require_built();
            terms.engine = engine;
            try {
                prepared.emplace_back(model.net, terms);
            } catch (const Misfit& error) {
                throw Error(error.code(), compose("{}: model {}: {}; {}", printable(model.name), quote(offer.name),
                                                  message_of(error), way_to_write_shape(offer, shapes)));
            } catch (const Error& error) {
                throw Error(error.code(),
                            compose("{}: model {}: {}", printable(model.name), quote(offer.name), message_of(error)));
            }
            prepared.back().hidden = model.hidden;
            Notes& notes = prepared.back().notes;
            notes.insert(notes.begin(), model.notes.begin(), model.notes.end());
        }
    }
    return prepared;
}

}  // namespace blindfit
