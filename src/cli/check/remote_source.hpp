#pragma once

#include <memory>

#include "cli/check/model_source.hpp"

namespace blindfit::cli {

/// --server, and the options that need it.
[[nodiscard]] OptionGroup server_options();

/// The model owner at --server. Nothing is sent before `description` is called. The console must outlive the source.
[[nodiscard]] std::unique_ptr<ModelSource> remote_model_source(const Arguments& arguments, EngineKind engine,
                                                               const Console& console);

}  // namespace blindfit::cli
