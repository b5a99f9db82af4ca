#pragma once

// What each method's compiler takes and gives.

#include <string>
#include <vector>

#include "core/notes.hpp"
#include "description/description.hpp"

namespace blindfit {

struct CompileOptions {
    Counting counting = Counting::standard;
    Disclosure disclosure = Disclosure::counters;
    int token_cap = default_token_cap;
    Tuning tuning = Tuning::traffic;
    StopFlag stop = nullptr;
    Method method = Method::replay;
    /// Those of a declared shape's walk or referee, where 0 means that there is to be none. If absent, as many as the
    /// net needs.
    std::optional<std::size_t> walk_states;
    bool is_padded = false;  ///< The program is to share a shape with others.
};

struct CompiledModel {
    std::vector<std::string> activities;  ///< Sorted; the step's inputs, in order.
    Counting counting = Counting::standard;
    Disclosure disclosure = Disclosure::counters;
    Program program;
    Notes notes;  ///< For the model owner alone.
    Method method = Method::replay;
    /// Under replay's standard counting: it is not proved that the circuits accept every run.
    bool may_reject_runs = false;
};

[[nodiscard]] inline ModelDescription describe(const CompiledModel& model, std::string name, std::string fingerprint) {
    return {std::move(name),  std::move(fingerprint),
            model.activities, model.counting,
            model.disclosure, shape_of(model.program),
            model.method,     model.may_reject_runs && !model.program.walk && !model.program.referee};
}

}  // namespace blindfit
