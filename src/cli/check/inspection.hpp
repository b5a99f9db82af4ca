#pragma once

// What `inspect` says of a file, as text or as a JSON document.

#include <string>
#include <string_view>

#include "log/event_log.hpp"
#include "model/read_model.hpp"
#include "replay/compile.hpp"

namespace blindfit::cli {

/// Tells a model from a log by the start of its content. What is neither goes to the reader likelier to say why.
[[nodiscard]] bool looks_like_model(std::string_view start);

[[nodiscard]] std::string log_inspection(const EventLog& log, bool as_json);

/// Takes the model as compiled for the bfv engine.
[[nodiscard]] std::string model_inspection(const Model& model, const CompiledModel& compiled, bool as_json);

}  // namespace blindfit::cli
