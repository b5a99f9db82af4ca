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
    int beam = default_beam;
    /// Those of a declared shape, where 0 means that there is to be no walk. If absent, as many as the net needs.
    std::optional<std::size_t> walk_states;
};

struct CompiledModel {
    std::vector<std::string> activities;  ///< Sorted; the step's inputs, in order.
    Counting counting = Counting::standard;
    Disclosure disclosure = Disclosure::counters;
    Program program;
    Notes notes;  ///< For the model owner alone.
    Method method = Method::replay;
    int beam = 0;
};

[[nodiscard]] inline ModelDescription describe(const CompiledModel& model, std::string name, std::string fingerprint) {
    return {std::move(name),  std::move(fingerprint),  model.activities, model.counting,
            model.disclosure, shape_of(model.program), model.method,     model.beam};
}

}  // namespace blindfit
