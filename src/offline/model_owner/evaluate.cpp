#include "offline/model_owner/evaluate.hpp"

#include <fmt/format.h>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "description/description_json.hpp"

namespace blindfit::offline {
namespace {

/// What to say of the first difference, or nothing if there is none.
Message difference(const ModelDescription& asked, const ModelDescription& offered) {
    if (asked.activities != offered.activities) {
        return "a model with other activities";
    }
    if (asked.counting != offered.counting) {
        return option::counting.with(name_of(asked.counting));
    }
    if (asked.disclosure != offered.disclosure) {
        return option::disclose.with(name_of(asked.disclosure));
    }
    if (asked.name != offered.name) {
        return compose("{} {}", option::name, quote(asked.name));
    }
    if (asked.fingerprint != offered.fingerprint) {
        return compose("another fingerprint, and so another net, {} or {}", option::token_cap, option::salt);
    }
    return asked.shape == offered.shape
               ? ""
               : compose("another shape, and so another {} or release of blindfit", option::shape);
}

}  // namespace

std::string evaluate(const Envelope& request, const PreparedModel& model, tfhe::Allowance allowance,
                     const Progress& progress, const tfhe::ModelOwner::KeyLoader& load_key) {
    if (const Message other = difference(parse_description(request.parts[0], request.name), model.description());
        !other.text.empty()) {
        throw Error(ErrorCode::invalid_file,
                    compose("{}: this request was made for {}; give the net and the options that you gave to "
                            "'blindfit describe', or send the log owner a new description",
                            request.name, other));
    }

    allowance.per_event = false;
    tfhe::ModelOwner model_owner(model.program_for_batch(), allowance, load_key);
    try {
        const Bytes results = model_owner.reply(as_bytes(request.parts[1]), progress);
        return seal(FileKind::reply, request.key_id, {request.checksum, as_text(results)});
    } catch (const Error& error) {
        if (error.code() != ErrorCode::invalid_message && error.code() != ErrorCode::limit_exceeded) {
            throw;
        }
        throw Error(error.code() == ErrorCode::invalid_message ? ErrorCode::invalid_file : error.code(),
                    fmt::format("{}: {}", request.name, error.what()));
    }
}

}  // namespace blindfit::offline
