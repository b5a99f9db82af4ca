#include <fmt/ranges.h>

#include "core/option.hpp"
#include "description/description_json.hpp"
#include "inspection/inspection.hpp"
#include "json/writer.hpp"
#include "rpc/common/certificates.hpp"

namespace blindfit {
namespace {

std::string offered_text(const PreparedModel& prepared) {
    const ModelDescription& model = prepared.description();
    std::string text =
        fmt::format("\nModel {}, for {} on {}\n", model.name, name_of(model.method), name_of(prepared.engine()));
    text += fact("Fingerprint", model.fingerprint);
    text += activities_fact(model.activities);
    text += model.method == Method::replay ? fact("Counting", name_of(model.counting)) : "";
    text += fact("Shape", step_text(model.shape) +
                              compose(" a step; {} gives every degree and bound", option::format.with("json")));
    text += fact("Results",
                 fmt::format("{} ({})", disclosed_results(model.method, model.disclosure), name_of(model.disclosure)));
    for (const std::string& caution : prepared.cautions()) {
        text += fact("Caution", caution);
    }
    return text;
}

}  // namespace

Answer inspect(const std::vector<PreparedModel>& models) {
    std::string text =
        "A client gets this of each model that it may use, with its own quota and the limits on a batch.\n"
        "It also sees timing, and its results in time reveal how the model behaves.\n";
    for (const PreparedModel& model : models) {
        text += offered_text(model);
    }
    const auto model_json = [](const PreparedModel& model) {
        return JsonObject()
            .add("name", model.description().name)
            .add("fingerprint", model.description().fingerprint)
            .add("method", name_of(model.description().method))
            .add("engine", name_of(model.engine()))
            .add("description", JsonText{to_json(model.description())})
            .finish();
    };
    return {text,
            JsonObject::document("blindfit-offer-inspection", 1).add_lines("models", models, model_json).finish().text};
}

Answer inspect(const rpc::Invitation& invitation) {
    if (invitation.authority) {
        rpc::require_certificate(*invitation.authority, "the invitation");
    }
    const std::optional<std::string> expires =
        invitation.authority ? std::optional(rpc::date_of(rpc::expiry_of(*invitation.authority))) : std::nullopt;
    std::string text = fmt::format("An invitation for {}\n", printable(invitation.client));
    text += fact("Server", invitation.server);
    text += fact("For browsers", invitation.web.value_or("no address, so the page cannot use it"));
    text += fact("Authority", expires ? "the model owner's own, valid until " + *expires : "those of your system");
    text += fact("Credential", invitation.token ? "a token, so keep this file to yourself"
                                                : compose("your own certificate; give it with {} and {}",
                                                          option::certificate, option::key));
    for (const auto& [name, fingerprint] : invitation.models) {
        text += fact("Model", fmt::format("{} {}", name, fingerprint));
    }
    return {text, JsonObject::document("blindfit-invitation-inspection", 1)
                      .add("client", invitation.client)
                      .add("server", invitation.server)
                      .add("web", invitation.web)
                      .add("authority_expires", expires)
                      .add("has_token", invitation.token.has_value())
                      .add("models", invitation.models)
                      .finish()
                      .text};
}

}  // namespace blindfit
