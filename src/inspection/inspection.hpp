#pragma once

// What `inspect` says of a file.

#include "blindfit/blindfit.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"
#include "log/event_log.hpp"
#include "model/read_model.hpp"
#include "options/spelling.hpp"
#include "rpc/common/invitation.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit {

/// One labelled line of the text.
[[nodiscard]] inline std::string fact(const std::string& label, const Message& value,
                                      Spelling spelling = Spelling::command) {
    return hanging("  " + label, 20, printable(spell(value, spelling)));
}

[[nodiscard]] inline std::string activities_fact(const std::vector<std::string>& names) {
    return fact(counted(names.size(), "activity", "activities"), quote_some(names, names.size()));
}

[[nodiscard]] Answer inspect(const EventLog& log, Spelling spelling);

/// Compiles the model, which was read as `net` says, for the bfv engine and each method. A net that tracking or
/// alignments cannot take is an error only if that method is `wanted`. `tell` hears the compiler's notes.
[[nodiscard]] Answer inspect(const Model& model, const Net& net, Spelling spelling, const NoteListener& tell = {},
                             Method wanted = Method::replay);

/// All that a client is told of these models before any result.
[[nodiscard]] Answer inspect(const std::vector<PreparedModel>& models);

/// All but the token.
[[nodiscard]] Answer inspect(const rpc::Invitation& invitation);

}  // namespace blindfit
