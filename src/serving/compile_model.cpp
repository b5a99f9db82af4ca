#include "serving/compile_model.hpp"

#include <algorithm>

#include "alignment/compile.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "program/reads.hpp"
#include "replay/rejected_runs.hpp"
#include "tracking/compile.hpp"

namespace blindfit {
namespace {

/// The automaton for replay, which can do without.
struct Witness {
    std::optional<Automaton> automaton;
    std::string why_absent;
};

Witness witness_of(const PetriNet& net, const CompileOptions& options) {
    try {
        return {automaton_to_walk(net, options.stop)};
    } catch (const Error& error) {
        throw_if_stopped(options.stop);
        if (options.walk_states > 0U) {
            throw misfit(error.what());
        }
        return {std::nullopt, error.what()};
    }
}

/// For the model owner.
Note note_on(const RejectedRun& found, const Witness& witness, bool is_mended) {
    const std::string problem =
        found.trace ? "replay does not look ahead, and its tokens reject this true run of the net: " +
                          (found.trace->empty() ? "the empty trace" : quote_some(*found.trace, found.trace->size()))
                    : "replay does not look ahead, and it could not be proved that its tokens accept every run";
    if (is_mended) {
        return {Note::Level::note, problem + "; so a walk decides beside it, which adds some traffic"};
    }
    return warning(
        fmt::format("{}; no walk can decide beside it, since {}, so results call their verdicts doubtful", problem,
                    witness.automaton ? "the engine or the declared shape has no room for one" : witness.why_absent));
}

/// With `for_shape`, the program has its circuits, and a walk wherever there is an automaton.
CompiledModel compile_replay(const PetriNet& net, const CompileOptions& options, bool for_shape) {
    const bool is_verdict = options.disclosure == Disclosure::verdict;
    const bool is_plain =
        net.transitions.size() <= max_transitions && plainly_accepts_every_run(net, options.token_cap);
    const bool may_walk = options.walk_states != 0U;
    const bool wants_walk = may_walk && (is_verdict || for_shape || options.walk_states);
    const Witness witness = wants_walk || !is_plain ? witness_of(net, options) : Witness();
    const auto walk = [&] {
        CompileOptions verdict = options;
        verdict.disclosure = Disclosure::verdict;
        return compile_walk(net, *witness.automaton, verdict);
    };
    if (is_verdict && may_walk && witness.automaton && !for_shape) {
        return walk();
    }
    CompiledModel model = compile(net, options);
    const RejectedRun found = is_plain ? RejectedRun()
                              : witness.automaton
                                  ? find_rejected_run(net, *witness.automaton, options.token_cap, options.stop)
                                  : RejectedRun{.is_cut_off = true};
    model.may_reject_runs = !found.is_impossible();
    const bool walks = may_walk && witness.automaton && (wants_walk || model.may_reject_runs);
    if (walks && is_verdict) {
        model.program.walk = walk().program.walk;
    } else if (walks) {
        model.program.referee = std::make_shared<const Program>(walk().program);
    }
    if (model.may_reject_runs) {
        model.notes.push_back(note_on(found, witness, walks));
    }
    return model;
}

CompiledModel compile_by_method(const PetriNet& net, const CompileOptions& options, bool for_shape) {
    if (options.method == Method::replay) {
        return options.counting == Counting::paper ? compile(net, options) : compile_replay(net, options, for_shape);
    }
    if (options.method == Method::alignments && options.disclosure != Disclosure::verdict) {
        return compile_alignments(net, automaton_to_align(net, options.stop), options);
    }
    Automaton automaton;
    try {
        automaton = automaton_to_walk(net, options.stop);
    } catch (const Error& error) {
        throw_if_stopped(options.stop);
        throw Error(error.code(),
                    compose("{}, so it cannot be {}; use {}, or simplify the net", error.what(),
                            options.method == Method::track ? "tracked" : "aligned", option::method.with("replay")));
    }
    return compile_walk(net, automaton, options);
}

}  // namespace

CompiledModel compile_model(const PetriNet& net, const CompileOptions& options) {
    return compile_by_method(net, options, false);
}

CompiledModel compile_for_shape(const PetriNet& net, CompileOptions options) {
    options.is_padded = true;
    return compile_by_method(net, options, true);
}

Shape shape_for(const std::vector<CompiledModel>& models) {
    const CompiledModel& first = models.at(0);
    Shape shape = shape_of(first.program);
    for (const CompiledModel& model : models) {
        shape = covering_shape(shape, shape_of(model.program));
    }
    Reads most;
    for (const CompiledModel& model : models) {
        const Reads own = most_reads(pad_to_shape(model.program, shape));
        most = {std::max(most.round, own.round), std::max(most.outputs, own.outputs)};
    }
    shape.reads = most;
    shape.is_proved = first.method == Method::replay && first.counting == Counting::standard &&
                      std::ranges::none_of(models, &CompiledModel::may_reject_runs);
    shape.referee_states = shape.is_proved ? 0 : shape.referee_states;
    return shape;
}

}  // namespace blindfit
