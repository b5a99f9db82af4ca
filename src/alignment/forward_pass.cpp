#include "alignment/passes.hpp"

#include <algorithm>
#include <array>
#include <set>

#include "alignment/follower.hpp"

namespace blindfit::alignment {
namespace {

constexpr std::array paths{cheapest_path, walked_path};

class ForwardCompiler {
public:
    ForwardCompiler(const Problem& problem, BackwardPass backward, const Routes& walk)
        : problem_(problem),
          walk_(walk),
          states_(problem.automaton.states.size()),
          words_(std::move(backward.words)),
          writer_(problem.automaton, problem.ways, problem.activities),
          program_{.state = std::vector<StateWire>(paths.size() * states_, {0, {0, 1}}),
                   .reach = backward.program.reach} {
        program_.state[0].initial = program_.state[states_].initial = 1;
        program_.backward = std::make_shared<const Program>(std::move(backward.program));
    }

    std::optional<Program> compile() && {
        CircuitBuilder builder(problem_.activities + program_.kept(), program_.state);
        Values in_step;
        std::vector<Linear> next_state;
        for (std::size_t path = 0; path < paths.size(); ++path) {
            Follower follower(builder, path * states_, states_);
            const std::vector<Follower::Choice> choices =
                path == 0 ? cheapest_choices(builder, follower)
                          : std::vector<Follower::Choice>{{walk_, follower.has_route(walk_, problem_.activities)}};
            const std::optional<std::vector<Linear>> skipped = follower.skipped(choices, writer_);
            if (!skipped) {
                return std::nullopt;
            }
            in_step[paths[path].skipped] = *skipped;
            Linear& matched = in_step[paths[path].matched].emplace_back();
            std::ranges::for_each(choices, [&](const Follower::Choice& choice) { matched += choice.taken; });
            std::ranges::move(follower.next_state(choices), std::back_inserter(next_state));
            if (path == 0 && !choices.empty()) {
                in_step[output_name::hints] = hints(builder, follower, choices.back());
            }
        }

        CircuitBuilder closer(1, program_.state);
        Values at_close = closing_values(closer);
        program_.outputs =
            move_outputs(problem_.activities, program_.reach,
                         std::max(in_step[cheapest_path.skipped].size(), in_step[walked_path.skipped].size()),
                         at_close[cheapest_path.tail].size());
        program_.step = builder.finish(std::move(next_state), in_order(in_step));
        program_.closing = closer.finish({}, in_order(at_close));
        return std::move(program_);
    }

private:
    /// By the outputs' name. What is not listed is 0.
    using Values = std::map<std::string_view, std::vector<Linear>>;

    [[nodiscard]] std::vector<Linear> in_order(Values& values) const {
        std::vector<Linear> outputs;
        std::map<std::string_view, std::size_t> used;
        for (const Output& output : program_.outputs) {
            const std::vector<Linear>& own = values[output.name];
            const std::size_t at = used[output.name]++;
            outputs.push_back(at < own.size() ? own[at] : 0);
        }
        return outputs;
    }

    /// Each rank's routes, with whether the backward pass chose the current state's.
    std::vector<Follower::Choice> cheapest_choices(CircuitBuilder& builder, Follower& follower) const {
        std::vector<Linear> beats_lower(problem_.ranks.size());
        for (std::size_t rank = 0; rank < beats_lower.size(); ++rank) {
            Linear own_word;
            ByState own_bit;
            int width = 0;
            for (std::size_t word = 0; word < words_.size(); ++word) {
                if (words_[word].rank != rank) {
                    continue;
                }
                ByState is_member;
                for (const std::uint32_t state : words_[word].states) {
                    own_bit.emplace_back(state, is_member.size());
                    is_member.emplace_back(state, 1);
                }
                width = std::max(width, static_cast<int>(is_member.size()));
                own_word += builder.times_bit(follower.value_of(is_member), builder.input(problem_.activities + word));
            }
            const int values = 1 << width;
            beats_lower[rank] = builder.refresh(own_word + values * follower.value_of(own_bit), {0, width * values - 1},
                                                [&](int x) { return (x % values >> x / values) & 1; });
        }
        std::vector<Follower::Choice> choices;
        Linear higher;
        for (std::size_t rank = beats_lower.size(); rank-- > 0; higher += beats_lower[rank]) {
            const Range range{-static_cast<int>(choices.size()), 1};
            choices.push_back({problem_.ranks[rank], builder.lookup(beats_lower[rank] - higher, range,
                                                                    [](int x) { return x == 1 ? 1 : 0; })});
        }
        return choices;
    }

    /// For each output of a set of activities, each state's bits: those of its edges that pass the test.
    template <typename Test>
    [[nodiscard]] std::vector<ByState> bits_of_edges(const Test& test) const {
        std::vector<ByState> outputs(problem_.activities / bits_per_output + 1);
        for (std::uint32_t state = 0; state < states_; ++state) {
            std::ranges::for_each(outputs, [&](ByState& output) { output.emplace_back(state, 0); });
            for (const auto& [activity, target] : problem_.automaton.states[state].edges) {
                outputs[activity / bits_per_output].back().second |= int{test(state, target)}
                                                                     << activity % bits_per_output;
            }
        }
        return outputs;
    }

    /// The bits of the steps that could be put before a route's event, and change nothing that may follow it.
    [[nodiscard]] Words optional_before(const Route& route) const {
        Words bits(problem_.activities / bits_per_output + 1);
        for (const auto& [activity, middle] : problem_.automaton.states[route.from].edges) {
            const std::vector<Automaton::Edge>& edges = problem_.automaton.states[middle].edges;
            const auto then = std::ranges::lower_bound(edges, route.activity, {}, &Automaton::Edge::activity);
            const bool fits = route.cost == 0 && then != edges.end() && then->activity == route.activity &&
                              then->target == route.target;
            bits[activity / bits_per_output] |= int{fits} << activity % bits_per_output;
        }
        return bits;
    }

    [[nodiscard]] std::vector<Linear> hints(CircuitBuilder& builder, Follower& follower,
                                            const Follower::Choice& first_rank) const {
        std::vector<Words> bits(first_rank.routes.size());
        std::ranges::transform(first_rank.routes, bits.begin(), [&](const Route& own) { return optional_before(own); });
        std::vector<Linear> outputs;
        for (std::size_t word = 0; word < bits.at(0).size(); ++word) {
            outputs.push_back(builder.times_bit(
                first_rank.taken, follower.select(first_rank.routes, [&](std::size_t at) { return bits[at][word]; })));
        }
        std::set<std::uint32_t> endings;
        for (const Automaton::State& state : problem_.automaton.states) {
            for (const auto& [activity, target] : state.edges) {
                if (problem_.automaton.states[target].accepts && endings.insert(activity).second) {
                    outputs.back() += (1 << problem_.activities % bits_per_output) * builder.input(activity);
                }
            }
        }
        return outputs;
    }

    [[nodiscard]] Values closing_values(CircuitBuilder& builder) const {
        const Linear finished = builder.input(0);
        std::vector<ByState> tail;
        for (std::uint32_t state = 0; state < states_; ++state) {
            const Words list = writer_.to_finish(state);
            tail.resize(std::max(tail.size(), list.size()));
            for (std::size_t word = 0; word < list.size(); ++word) {
                tail[word].emplace_back(state, list[word]);
            }
        }
        Values values{{output_name::shortest, {problem_.ways.to_finish(0) * finished}}};
        const auto add = [&](std::string_view name, std::size_t path, const Linear& bit,
                             const std::vector<ByState>& outputs) {
            for (const ByState& numbers : outputs) {
                values[name].push_back(Follower(builder, path * states_, states_).times_bit(bit, numbers));
            }
        };
        for (std::size_t path = 0; path < paths.size(); ++path) {
            add(paths[path].tail, path, finished, tail);
            add(paths[path].next, path, 1 - finished, bits_of_edges([](auto /*from*/, auto /*to*/) { return true; }));
        }
        add(output_name::last_hints, 0, finished, bits_of_edges([&](std::uint32_t from, std::uint32_t to) {
                return problem_.automaton.states[from].accepts && problem_.automaton.states[to].accepts;
            }));
        return values;
    }

    const Problem& problem_;
    const Routes& walk_;
    std::size_t states_;
    std::vector<ChoiceWord> words_;
    SkipWriter writer_;
    Program program_;
};

}  // namespace

std::optional<Program> forward_pass(const Problem& problem, BackwardPass backward, const Routes& walk) {
    return ForwardCompiler(problem, std::move(backward), walk).compile();
}

}  // namespace blindfit::alignment
