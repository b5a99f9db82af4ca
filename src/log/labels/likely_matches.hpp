#pragma once

#include <span>
#include <string>
#include <vector>

namespace blindfit {

/// The few activities of a model that a log's `name` may stand for, the likeliest first: those with another spelling of
/// it, another form or order of its words, or a word more or less. One that differs in a letter or number that stands
/// alone, as "Release A" does from "Release B", is another activity. So, most likely, is one that the log has too
/// (`in_log`), which is offered only for a slight difference.
[[nodiscard]] std::vector<std::string> likely_matches(const std::string& name, std::span<const std::string> in_model,
                                                      std::span<const std::string> in_log);

}  // namespace blindfit
