#pragma once

#include <string>
#include <vector>

#include "check/check.hpp"
#include "model/petri_net.hpp"
#include "replay/compile.hpp"

namespace blindfit::testing {

using Labels = std::vector<std::string>;

/// A net from text such as "a: i -> p q; _: p -> r; b: q r r -> o". The label "_" is silent, and a place named twice
/// has an arc of weight 2. The markings list places likewise.
[[nodiscard]] PetriNet make_net(const std::string& transitions, const std::string& initial = "i",
                                const std::string& final = "o");

/// One label for each letter.
[[nodiscard]] Labels letters(const std::string& text);

/// One case for each trace.
[[nodiscard]] EventLog make_log(const std::vector<Labels>& traces);

/// The labels as PlainReplay takes them.
[[nodiscard]] std::vector<std::int32_t> events_of(const PetriNet& net, const Labels& trace);

[[nodiscard]] CompiledModel compile_to_align(const PetriNet& net, Disclosure disclosure = Disclosure::events);

/// By the model's own method.
[[nodiscard]] CheckResult check_with(const CompiledModel& model, const EventLog& log,
                                     CheckOptions options = {.engine = EngineKind::clear});

/// Finishes a copy of a check of one batch, with these outputs.
[[nodiscard]] CheckResult finished(Check check, std::vector<LaneOutputs> lanes);

}  // namespace blindfit::testing

namespace blindfit {

/// For GoogleTest's messages.
std::ostream& operator<<(std::ostream& out, const TokenCounts& counts);

}  // namespace blindfit
