#pragma once

// What is said of a check before it runs.

#include <string>

#include "check/check.hpp"
#include "json/writer.hpp"

namespace blindfit {

/// What each party will learn, and the cost.
[[nodiscard]] std::string preview_text(const Check& check, const Cost& cost);

/// The activities that only the log or only the model has.
[[nodiscard]] std::string unmatched_text(const Check& check);

/// Both of the above, and what a server offers.
[[nodiscard]] std::string preview_json(const Check& check, const JsonText& offer);

}  // namespace blindfit
