#include "rpc/log_owner/choice.hpp"

#include <fmt/ranges.h>

#include <set>

#include "blindfit/error.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"

namespace blindfit::rpc {

const OfferedModel& choose_model(const Offer& offer, const std::optional<std::string>& name, std::string_view engine,
                                 Method method) {
    std::set<std::string> names;
    for (const OfferedModel& model : offer.models) {
        names.insert(model.description.name);
    }
    if (names.empty()) {
        throw Error(ErrorCode::refused, "the server offers this client no model; ask the model owner");
    }
    if (name ? !names.contains(*name) : names.size() > 1) {
        throw Error(name ? ErrorCode::refused : ErrorCode::invalid_usage,
                    fmt::format("the server offers this client '{}'{}; choose one with --model-name",
                                fmt::join(names, "', '"), name ? ", and no model " + quote(*name) : ""));
    }
    const std::string wanted = name.value_or(*names.begin());
    std::vector<std::string> engines;
    for (const OfferedModel& model : offer.models) {
        if (model.description.name == wanted && model.description.method == method) {
            if (model.engine == engine) {
                return model;
            }
            engines.push_back(model.engine);
        }
    }
    if (engines.empty()) {
        throw Error(
            ErrorCode::refused,
            fmt::format("{} --method {} for model {}; use --method {}, or ask them to serve it with that method too",
                        offer.protocol < protocol_for(method) ? "the model owner runs a release of blindfit that lacks"
                                                              : "the model owner does not allow",
                        name_of(method), quote(wanted),
                        name_of(method == Method::replay ? Method::alignments : Method::replay)));
    }
    throw Error(ErrorCode::refused,
                fmt::format("the model owner does not allow the engine {} for model {}; use --engine {}, or ask them",
                            quote(engine), quote(wanted), fmt::join(engines, " or ")));
}

std::optional<std::string> only_model_of(const Invitation& invitation) {
    return invitation.models.size() == 1 ? std::optional(invitation.models.begin()->first) : std::nullopt;
}

void require_as_invited(const Invitation& invitation, const ModelDescription& model) {
    const auto invited = invitation.models.find(model.name);
    const bool is_listed = invited != invitation.models.end();
    if (is_listed && invited->second == model.fingerprint) {
        return;
    }
    throw Error(ErrorCode::refused,
                fmt::format("model {0} {1}, and the server's fingerprint is {2}; ask the model owner about it, and "
                            "accept it with --expect-model {2} or with a new invitation",
                            quote(model.name),
                            is_listed ? "has changed since the invitation, which has " + printable(invited->second)
                                      : "is not in the invitation",
                            printable(model.fingerprint)));
}

std::string binding_of(const Check& check, const std::string& server) {
    // A batch of another log, or under other options, can be equal to ours just because the model lacks what tells
    // them apart, or because none of its cases is ongoing. Using it would show the server that.
    // The protocol's version changes no result, so it is left out.
    const OfferedModel model{check.model(), name_of(check.options().engine)};
    return fmt::format("{} {} {} {}", check.log().sha256, digest_of(in_protocol(model, 1)), server,
                       check.evidence().options);
}

std::vector<std::size_t> pending_among(const std::vector<BatchResult>& results) {
    std::vector<std::size_t> batches;
    for (std::size_t batch = 0; batch < results.size(); ++batch) {
        if (results[batch].lanes.empty()) {
            batches.push_back(batch);
        }
    }
    return batches;
}

std::uint64_t lanes_of(const Check& check, const std::vector<std::size_t>& batches) {
    std::uint64_t lanes = 0;
    for (const std::size_t batch : batches) {
        lanes += check.batches()[batch].plan.lanes;
    }
    return lanes;
}

void require_room(const Offer& offer, const Check& check, const std::vector<std::size_t>& batches) {
    for (const std::size_t batch : batches) {
        const BatchPlan& plan = check.batches()[batch].plan;
        check.engine().require_safe(check.model().shape, plan);
        if (offer.limits) {
            offer.limits->admit(plan.steps(), 0);
        }
    }
    if (const std::uint64_t lanes = lanes_of(check, batches); offer.lanes_left && *offer.lanes_left < lanes) {
        throw Error(
            ErrorCode::refused,
            fmt::format("the quota is too low: this check takes {} and {} left{}; check fewer variants, --reuse "
                        "an earlier result, or ask the model owner for more (a constant lane count is charged "
                        "in full, and --pad-steps alone sets it to 4,096)",
                        counted(lanes, "lane"), counted(*offer.lanes_left, "is", "are"),
                        offer.quota_is_monthly ? " until the next month begins in UTC" : ""));
    }
}

}  // namespace blindfit::rpc
