#pragma once

#include "blindfit/blindfit.hpp"
#include "model/read_model.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit {

/// Throws as read_model does.
[[nodiscard]] Model read_net(const Net& net);

[[nodiscard]] CompileOptions compile_options_of(const Net& net, StopFlag stop = nullptr);

/// Adds a warning for the options that none of these methods uses.
void warn_of_idle_options(const Net& net, const std::vector<Method>& methods, Notes& notes);

/// Reads the net and the shape that `offer` names, and prepares the net for each of its methods and engines. The
/// reader's notes come before the compiler's. Without a salt file it takes this user's own salt, which is made on first
/// use. Throws as the readers and PreparedModel do, and Error (invalid_file) for a salt that could be guessed.
[[nodiscard]] std::vector<PreparedModel> prepare_offer(const ServeOptions& offer,
                                                       const std::optional<std::string>& salt_file,
                                                       StopFlag stop = nullptr);

/// The notes on the nets, and the exceptions to the usual privacy, each once.
[[nodiscard]] Notes notes_on(const std::vector<PreparedModel>& models);

/// The fingerprint that prepare_offer would give, without compiling.
[[nodiscard]] std::string offered_fingerprint(const ServeOptions& offer, const std::optional<std::string>& salt_file);

/// The methods that a new server offers for this net: those that are `wanted`, or else replay and, if it can, tracking.
/// Throws Error if the net cannot be served so.
[[nodiscard]] std::vector<Method> methods_to_offer(Model& model, const Net& net, const std::vector<Method>& wanted);

}  // namespace blindfit
