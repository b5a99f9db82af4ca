#include "rpc/server/service/catalogue.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "core/text.hpp"
#include "rpc/common/status.hpp"

namespace blindfit::rpc {
namespace {

CallError still_starting() {
    return {Status::busy, "the server is starting, and is still compiling its models; try again shortly"};
}

}  // namespace

Catalogue::Catalogue(std::vector<ServedModel> models, std::vector<std::string> coming)
    : models_(std::move(models)), coming_(std::move(coming)) {
    std::set<std::string> names;
    for (const ServedModel& model : models_) {
        if (!model.prepared.is_salted()) {
            throw Error(ErrorCode::internal, "a model with no salt must not be served");
        }
        const std::string& name = model.offered.description.name;
        if (!names.insert(name + " " + model.offered.engine + " " + name_of(model.offered.description.method)).second) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("two models are named {}; give each a name of its own", quote(name)));
        }
    }
}

std::vector<OfferedModel> Catalogue::offered_to(const Account& client) const {
    if (std::ranges::any_of(coming_, [&](const std::string& name) { return client.may_use(name); })) {
        throw still_starting();
    }
    std::vector<OfferedModel> offered;
    for (const ServedModel& model : models_) {
        if (client.may_use(model.offered.description.name)) {
            offered.push_back(model.offered);
        }
    }
    return offered;
}

const ServedModel& Catalogue::find(const Account& client, const Opening& opening) const {
    const std::string& name = opening.model;
    bool known = false;
    for (const ServedModel& model : models_) {
        if (model.offered.description.name == name && client.may_use(name)) {
            if (model.offered.engine == opening.engine && model.offered.description.method == opening.method) {
                return model;
            }
            known = true;
        }
    }
    if (client.may_use(name) && std::ranges::count(coming_, name) > 0) {
        throw still_starting();
    }
    if (known) {
        throw CallError(Status::not_allowed,
                        fmt::format("the model owner does not allow the engine {} for model {} with the method {}",
                                    quote(opening.engine), quote(name), name_of(opening.method)));
    }
    // One answer for both causes, so that a client cannot learn the names of others' models.
    throw CallError(Status::not_allowed,
                    fmt::format("no model {} is on offer to this client; a dry run lists those that are", quote(name)));
}

}  // namespace blindfit::rpc
