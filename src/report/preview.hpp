#pragma once

// What is said of a check before it runs.

#include <optional>
#include <string>

#include "check/check.hpp"
#include "json/writer.hpp"
#include "options/spelling.hpp"

namespace blindfit {

/// What each party will learn, the cost, and ways to lower it. A server's `round_trip` is in seconds.
[[nodiscard]] std::string preview_text(const Check& check, const Cost& cost, std::optional<double> round_trip = {});

/// The activities that only the log or only the model has.
[[nodiscard]] std::string unmatched_text(const Check& check);

/// An activity map in CSV: what is renamed already, each activity that the model lacks with its likely matches, and
/// each that the log lacks.
[[nodiscard]] std::string map_to_fill_in(const Check& check);

/// All of the above, and what a server offers.
[[nodiscard]] std::string preview_json(const Check& check, const JsonText& offer, std::optional<double> round_trip,
                                       Spelling spelling = Spelling::command);

}  // namespace blindfit
