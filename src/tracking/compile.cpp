#include "tracking/compile.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "description/alignment_outputs.hpp"
#include "description/tracking_outputs.hpp"
#include "program/output_names.hpp"

namespace blindfit {
namespace {

static_assert(max_walked_states < max_walk_states, "a verdict needs one more state");

using States = std::vector<std::uint32_t>;

class WalkCompiler {
public:
    WalkCompiler(const Automaton& automaton, std::size_t activities, std::size_t states)
        : states_(automaton.states), activities_(activities), sources_(states_.size()), walk_{states} {
        for (std::size_t input = 0; input <= activities; ++input) {
            for (std::size_t state = 0; state < states; ++state) {
                walk_.next.push_back(state);
            }
        }
        for (std::uint32_t from = 0; from < states_.size(); ++from) {
            std::ranges::for_each(states_[from].edges,
                                  [&](const auto& edge) { sources_[edge.target].push_back(from); });
        }
    }

    /// An event that is not expected leads to a further state, and none leads out of that.
    void add_verdict(bool demands_an_end) {
        const std::size_t lost = states_.size();
        std::fill_n(walk_.next.begin(), activities_ * walk_.states, lost);
        Walk::Table& deviated = add_output(output_name::deviated, OutputKind::tally, 1);
        deviated[lost] = deviated[walk_.states + lost] = 1;
        for (std::size_t state = 0; state < states_.size(); ++state) {
            deviated[walk_.states + state] = demands_an_end && !states_[state].accepts;
            for (const auto& [activity, target] : states_[state].edges) {
                walk_.next[activity * walk_.states + state] = target;
            }
        }
    }

    void add_tracking() {
        States ends;
        std::vector<States> expecting(activities_);
        for (std::uint32_t state = 0; state < states_.size(); ++state) {
            ends.insert(ends.end(), states_[state].accepts ? 1 : 0, state);
            for (const auto& [activity, target] : states_[state].edges) {
                expecting[activity].push_back(state);
                walk_.next[activity * walk_.states + state] = target;
            }
        }
        const std::span<std::uint16_t> left =
            add_output(output_name::steps_left, OutputKind::tally, static_cast<int>(walk_.states) - 1);
        search_back(ends, [&](std::uint32_t from, std::uint32_t to, bool /*is_first*/) { left[from] = left[to] + 1; });
        std::ranges::copy(left.first(walk_.states), left.last(walk_.states).begin());

        Walk::Table& timings =
            add_output(output_name::timing, OutputKind::per_step, static_cast<int>(Timing::out_of_place));
        for (std::size_t activity = 0; activity < activities_; ++activity) {
            const std::span timing = std::span(timings).subspan(activity * walk_.states, walk_.states);
            const std::span next = std::span(walk_.next).subspan(activity * walk_.states, walk_.states);
            std::ranges::fill(timing, static_cast<int>(Timing::out_of_place));
            std::ranges::for_each(expecting[activity],
                                  [&](std::uint32_t state) { timing[state] = static_cast<int>(Timing::expected); });
            // Of the ways that skip least, the one that ends nearest to finishing.
            search_back(expecting[activity], [&](std::uint32_t from, std::uint32_t to, bool is_first) {
                timing[from] = static_cast<int>(Timing::ahead);
                if (is_first || std::pair(left[next[to]], next[to]) < std::pair(left[next[from]], next[from])) {
                    next[from] = next[to];
                }
            });
        }
    }

    void add_next_activities() {
        const std::size_t first = walk_.outputs.size();
        for (std::size_t activity = 0; activity < activities_; activity += bits_per_output) {
            add_output(output_name::next, OutputKind::tally,
                       (1 << std::min(bits_per_output, activities_ - activity)) - 1);
        }
        for (std::size_t state = 0; state < states_.size(); ++state) {
            for (const Automaton::Edge& edge : states_[state].edges) {
                Walk::Table& bits = walk_.outputs[first + edge.activity / bits_per_output];
                bits[walk_.states + state] = bits[state] |= 1U << edge.activity % bits_per_output;
            }
        }
    }

    [[nodiscard]] Program finish() && {
        return {.outputs = std::move(outputs_),
                .step = {activities_},
                .walk = std::make_shared<const Walk>(std::move(walk_))};
    }

private:
    Walk::Table& add_output(std::string_view name, OutputKind kind, int highest) {
        const bool is_tally = kind == OutputKind::tally;
        outputs_.push_back({std::string(name), kind, {0, is_tally ? 0 : highest}, {0, is_tally ? highest : 0}});
        return walk_.outputs.emplace_back((is_tally ? 2 : activities_ + 1) * walk_.states);
    }

    /// Visits every edge that lies on a shortest way to one of the goals, the nearer ones first.
    template <typename Visit>
    void search_back(States reached, const Visit& visit) const {
        std::vector<std::size_t> distances(states_.size(), SIZE_MAX);
        std::ranges::for_each(reached, [&](std::uint32_t goal) { distances[goal] = 0; });
        for (std::size_t next = 0; next < reached.size(); ++next) {
            const std::uint32_t to = reached[next];
            for (const std::uint32_t from : sources_[to]) {
                const bool is_first = distances[from] == SIZE_MAX;
                if (is_first) {
                    distances[from] = distances[to] + 1;
                    reached.push_back(from);
                }
                if (distances[from] == distances[to] + 1) {
                    visit(from, to, is_first);
                }
            }
        }
    }

    const std::vector<Automaton::State>& states_;
    std::size_t activities_;
    std::vector<States> sources_;
    Walk walk_;
    std::vector<Output> outputs_;
};

}  // namespace

Automaton automaton_to_walk(const PetriNet& net, StopFlag stop) {
    return automaton_of(net, full_automaton_effort, stop, max_walked_states);
}

CompiledModel compile_walk(const PetriNet& net, const Automaton& automaton, const CompileOptions& options) {
    if (options.disclosure == Disclosure::markings) {
        throw Error(ErrorCode::invalid_usage, compose("tracking has no markings to disclose; use {}, or {}",
                                                      option::disclose.with("events"), option::method.with("replay")));
    }
    const bool is_verdict = options.disclosure == Disclosure::verdict;
    const std::size_t needed = walk_states_for(automaton.states.size() + (is_verdict ? 1 : 0));
    if (options.walk_states.value_or(needed) < needed) {
        throw misfit(options.walk_states == 0U ? "the shape was made for another disclosure"
                                               : "its automaton has more states");
    }
    CompiledModel model{.activities = net.activities(), .disclosure = options.disclosure, .method = options.method};
    WalkCompiler compiler(automaton, model.activities.size(), options.walk_states.value_or(needed));
    is_verdict ? compiler.add_verdict(options.method != Method::track) : compiler.add_tracking();
    if (options.disclosure == Disclosure::events) {
        compiler.add_next_activities();
    }
    model.program = std::move(compiler).finish();
    validate(model.program);
    return model;
}

}  // namespace blindfit
