#include "check/remote.hpp"

#include <fmt/ranges.h>

#include <set>

#include "core/option.hpp"
#include "core/text.hpp"

namespace blindfit {

std::optional<std::string> Remote::wanted_model() const {
    return !model_name && invited && invited->size() == 1 ? invited->begin()->first : model_name;
}

const OfferedModel& Remote::choose(const CheckOptions& options) const {
    std::set<std::string> names;
    for (const OfferedModel& model : offer.models) {
        names.insert(model.description.name);
    }
    if (names.empty()) {
        throw Error(ErrorCode::refused, "the server offers this client no model; ask the model owner");
    }
    const std::optional<std::string> name = wanted_model();
    if (name ? !names.contains(*name) : names.size() > 1) {
        throw Error(name ? ErrorCode::refused : ErrorCode::invalid_usage,
                    compose("the server offers this client '{}'{}; choose one with {}",
                            fmt::to_string(fmt::join(names, "', '")), name ? ", and no model " + quote(*name) : "",
                            option::model_name));
    }
    const std::string wanted = name.value_or(*names.begin());
    const OfferedModel* nearest = nullptr;
    for (const OfferedModel& model : offer.models) {
        const bool has_method = model.description.method == options.method;
        if (model.description.name == wanted && has_method && model.engine == name_of(options.engine)) {
            return model;
        }
        nearest = model.description.name == wanted && (has_method || nearest == nullptr) ? &model : nearest;
    }
    if (nearest->description.method != options.method) {
        throw Error(
            ErrorCode::refused,
            compose(
                "the model owner does not allow {} for model {}; use {}, or ask them to serve it with that method too",
                option::method.with(name_of(options.method)), quote(wanted),
                option::method.with(name_of(nearest->description.method))));
    }
    throw Error(ErrorCode::refused,
                compose("the model owner does not allow the engine {} for model {}; use {}, or ask them",
                        quote(name_of(options.engine)), quote(wanted), option::engine.with(nearest->engine)));
}

const OfferedModel& Remote::agree(const CheckOptions& options) const {
    const OfferedModel& chosen = choose(options);
    const ModelDescription& model = chosen.description;
    const bool is_listed = invited && invited->contains(model.name);
    if (!invited || options.expect_model || (is_listed && invited->at(model.name) == model.fingerprint)) {
        return chosen;
    }
    throw Error(ErrorCode::refused,
                compose("model {} {}, and the server's fingerprint is {}; ask the model owner about it, and accept it "
                        "with {} or with a new invitation",
                        quote(model.name),
                        is_listed ? "has changed since the invitation, which has " + printable(invited->at(model.name))
                                  : "is not in the invitation",
                        printable(model.fingerprint), option::expect_model.with(printable(model.fingerprint))));
}

}  // namespace blindfit
