#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "core/notes.hpp"
#include "core/stop.hpp"
#include "description/description.hpp"
#include "model/petri_net.hpp"
#include "program/output_names.hpp"
#include "program/program.hpp"

namespace blindfit {

struct CompileOptions {
    Counting counting = Counting::standard;
    Disclosure disclosure = Disclosure::counters;
    int token_cap = default_token_cap;
    Tuning tuning = Tuning::traffic;
    StopFlag stop = nullptr;
};

struct CompiledModel {
    std::vector<std::string> activities;  ///< Sorted; the step's inputs, in order.
    Counting counting = Counting::standard;
    Disclosure disclosure = Disclosure::counters;
    Program program;
    Notes notes;  ///< For the model owner alone.
};

/// Compiles a validated net. Throws Error (invalid_usage, limit_exceeded, cancelled).
[[nodiscard]] CompiledModel compile(const PetriNet& net, const CompileOptions& options = {});

[[nodiscard]] ModelDescription describe(const CompiledModel& model, std::string name, std::string fingerprint);

}  // namespace blindfit
