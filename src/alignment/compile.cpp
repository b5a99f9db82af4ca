#include "alignment/compile.hpp"

#include <algorithm>
#include <functional>
#include <numeric>
#include <utility>
#include "alignment/passes.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "core/wording.hpp"

namespace blindfit {
namespace {

/// The limits on a shape come later, and a program far beyond these would take long to get there.
constexpr std::size_t max_routes = 600'000;
constexpr std::size_t max_ranks = 64;
constexpr std::uint64_t max_skips = 25'000'000;

/// The longest stretch that a case can skip if that is to blame, or else the state with most ways on.
std::string part_to_blame(const Automaton& automaton, const alignment::Routes& routes,
                          const std::vector<std::string>& activities) {
    if (routes.empty()) {
        return "it has too many activities";
    }
    const alignment::Route& longest = *std::ranges::max_element(routes, {}, &alignment::Route::cost);
    const auto ways_on = [](const Automaton::State& state) { return state.edges.size(); };
    if (std::cmp_greater(4 * longest.cost, automaton.states.size())) {
        return fmt::format("{} can be skipped in a row before {}", counted(longest.cost, "step"),
                           quote(activities[longest.activity]));
    }
    std::vector<std::string> names;
    for (const Automaton::Edge& edge : std::ranges::max_element(automaton.states, {}, ways_on)->edges) {
        names.push_back(activities[edge.activity]);
    }
    return "most ways are open in the part with " + quote_some(names);
}

/// Absent beyond the limits.
std::optional<Program> passes(const Automaton& automaton, const alignment::Ways& ways, const alignment::Routes& routes,
                              std::size_t activities, const CompileOptions& options) {
    const bool gives_moves = options.disclosure == Disclosure::events;
    const std::uint64_t skips = std::transform_reduce(routes.begin(), routes.end(), std::uint64_t{0}, std::plus(),
                                                      std::mem_fn(&alignment::Route::cost));
    if (routes.size() > max_routes || (gives_moves && skips > max_skips)) {
        return std::nullopt;
    }
    const alignment::Leads leads(automaton, activities, routes, options.stop);
    const alignment::Problem problem{activities,       automaton, ways, leads, ranks_of(routes, activities, leads),
                                     options.is_padded};
    if (problem.ranks.size() > max_ranks) {
        return std::nullopt;
    }
    return gives_moves ? forward_pass(problem, backward_pass(problem), routes_of_the_walk(routes, ways))
                       : cost_pass(problem);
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

CompiledModel compile_alignments(const PetriNet& net, const Automaton& automaton, const CompileOptions& options) {
    if (options.disclosure == Disclosure::markings) {
        throw Error(ErrorCode::invalid_usage, compose("alignments have no markings to disclose; use {}, or {}",
                                                      option::disclose.with("events"), option::method.with("replay")));
    }
    CompiledModel model{.activities = net.activities(), .disclosure = options.disclosure, .method = Method::alignments};
    const alignment::Ways ways(automaton);
    const alignment::Routes routes = ways.routes(model.activities.size(), max_routes, options.stop);
    std::optional<Program> program = passes(automaton, ways, routes, model.activities.size(), options);
    if (!program || !within_limits(shape_of(*program))) {
        throw Error(
            ErrorCode::limit_exceeded,
            compose("the net's automaton of {} has too many ways to skip activities ({}); try a lower {}, or {}",
                    counted(automaton.states.size(), "state"), part_to_blame(automaton, routes, model.activities),
                    option::disclose, option::method.with("replay")));
    }
    model.program = std::move(*program);
    validate(model.program);
    return model;
}

}  // namespace blindfit
