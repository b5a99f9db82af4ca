#include "alignment/compile.hpp"

#include "alignment/passes.hpp"
#include "core/option.hpp"
#include "core/wording.hpp"
#include "description/alignment_outputs.hpp"

namespace blindfit {
namespace {

/// The limits on a shape come later, and a program of many more routes would take long to get there.
constexpr std::size_t max_routes = 300'000;
constexpr std::size_t max_ranks = 64;

[[noreturn]] void refuse_program(const alignment::Problem& problem, std::string_view excess) {
    throw Error(ErrorCode::limit_exceeded,
                compose("the net's automaton of {} needs {} at a beam of {}; try a narrower {}, {}, or {}",
                        counted(problem.automaton.states.size(), "state"), excess, problem.beam, option::beam,
                        option::disclose.with("verdict"), option::method.with("replay")));
}

Program two_passes(alignment::Problem& problem, const CompileOptions& options) {
    // A route of more model moves never beats the log move, since no two states' costs differ by more than that.
    problem.ranks = alignment::routes_of(problem.automaton, problem.beam + 1, options.stop);
    std::size_t routes = 0;
    for (const alignment::Rank& rank : problem.ranks) {
        routes += rank.size();
    }
    if (routes > max_routes || problem.ranks.size() > max_ranks) {
        refuse_program(problem, "too many ways to skip activities");
    }
    return forward_pass(problem, backward_pass(problem), options.disclosure == Disclosure::events);
}

}  // namespace

Automaton automaton_to_align(const PetriNet& net, StopFlag stop) {
    try {
        return automaton_of(net, full_automaton_effort, stop);
    } catch (const Error& error) {
        throw_if_stopped(stop);
        throw Error(error.code(), compose("{}, so it cannot be aligned; use {}, or simplify the net", error.what(),
                                          option::method.with("replay")));
    }
}

CompiledModel compile_alignments(const PetriNet& net, Automaton automaton, const CompileOptions& options) {
    if (options.disclosure == Disclosure::markings) {
        throw Error(ErrorCode::invalid_usage, compose("alignments have no markings to disclose; use {}, or {}",
                                                      option::disclose.with("events"), option::method.with("replay")));
    }
    CompiledModel model{.activities = net.activities(),
                        .disclosure = options.disclosure,
                        .method = Method::alignments,
                        .beam = options.beam};
    alignment::Problem problem{model.activities.size(), std::move(automaton), {}, options.beam};
    problem.completions = problem.automaton.completions();
    model.program = two_passes(problem, options);
    validate(model.program);
    if (!within_limits(shape_of(model.program))) {
        refuse_program(problem, "too many lookups in one step");
    }
    return model;
}

}  // namespace blindfit
