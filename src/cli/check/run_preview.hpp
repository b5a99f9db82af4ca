#pragma once

#include <string>

#include "check/check.hpp"
#include "cli/shell/console.hpp"
#include "report/json_text.hpp"

namespace blindfit::cli {

/// What each side will learn from a check, and what it will cost.
[[nodiscard]] std::string preview_text(const Check& check, const CheckOptions& options, const Cost& cost);

/// The same as a JSON document, with the activities that do not match, and what a server has on offer.
[[nodiscard]] std::string preview_json(const Check& check, const Cost& cost, const JsonText& offer);

/// The activities of the log that the model lacks, and those of the model that the log lacks.
[[nodiscard]] std::string unmatched_text(const Check& check, const EventLog& log);

/// The two choices that give up some of the model's privacy are named even under --quiet.
void warn_of_exceptions(const ModelDescription& model, EngineKind engine, const Console& console);

}  // namespace blindfit::cli
