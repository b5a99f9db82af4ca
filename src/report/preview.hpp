#pragma once

// What is said of a check before it runs.

#include <string>

#include "check/check.hpp"
#include "options/spelling.hpp"

namespace blindfit {

/// What each party will learn, the cost, and ways to lower it.
[[nodiscard]] std::string preview_text(const Check& check, Spelling spelling = Spelling::command);

/// That, the activities that only the log or only the model has, and what a server offers.
[[nodiscard]] std::string dry_run_text(const Check& check, Spelling spelling);

/// An activity map in CSV: what is renamed already, each activity that the model lacks with its likely matches, and
/// each that the log lacks.
[[nodiscard]] std::string map_to_fill_in(const Check& check);

/// All of the above. Without `with_net`, it has a fingerprint only if that is a server's.
[[nodiscard]] std::string preview_json(const Check& check, Spelling spelling = Spelling::command, bool with_net = true);

}  // namespace blindfit
