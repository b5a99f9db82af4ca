#include "alignment/passes.hpp"

#include <algorithm>
#include <bit>
#include <span>

#include "alignment/walker.hpp"
#include "description/alignment_outputs.hpp"
#include "program/output_names.hpp"

namespace blindfit::alignment {
namespace {

using ByState = Walker::ByState;

/// Writes a state's list of activities into the outputs that hold it.
void write_list(std::span<ByState> outputs, const ListCode& code, std::uint32_t state,
                const std::vector<std::uint32_t>& list) {
    int place = 1;
    for (std::size_t at = 0; at < list.size(); ++at) {
        place = at % code.digits == 0 ? 1 : place * code.base;
        outputs[at / code.digits][state] += place * static_cast<int>(list[at] + 1);
    }
}

class ForwardCompiler {
public:
    ForwardCompiler(const Problem& problem, BackwardPass backward, bool gives_moves)
        : problem_(problem),
          states_(problem.automaton.states.size()),
          words_(std::move(backward.words)),
          gives_moves_(gives_moves),
          code_(problem.activities) {
        program_.state = Walker::state_wires(states_);
        program_.backward = std::make_shared<const Program>(std::move(backward.program));
    }

    Program compile() && {
        // The outputs' number and ranges are in the shape, so they follow the net only coarsely.
        const std::size_t longest =
            std::ranges::max(problem_.completions, {}, &std::vector<std::uint32_t>::size).size();
        const std::size_t tail_room = std::bit_ceil(std::max<std::size_t>(longest, 32));
        const Range tail{0, static_cast<int>(tail_room)};
        add_outputs(1, {std::string(output_name::cost), OutputKind::tally, {0, problem_.beam + 1}, tail});
        add_outputs(1, {std::string(output_name::bound), OutputKind::tally, program_.backward->outputs.back().step});
        add_outputs(1, {std::string(output_name::shortest), OutputKind::tally, {}, tail});
        if (gives_moves_) {
            const Range list{0, code_.span - 1};
            add_outputs(1, {std::string(output_name::matched), OutputKind::per_step, {0, 1}});
            add_outputs(outputs_for(problem_.beam + 1),
                        {std::string(output_name::skipped), OutputKind::per_step, list});
            add_outputs(outputs_for(tail_room), {std::string(output_name::tail), OutputKind::tally, {}, list});
            add_outputs((problem_.activities + bits_per_output - 1) / bits_per_output,
                        {std::string(output_name::next), OutputKind::tally, {}, {0, (1 << bits_per_output) - 1}});
        }
        program_.step = step();
        program_.closing = closing();
        return std::move(program_);
    }

private:
    [[nodiscard]] std::size_t outputs_for(std::size_t length) const {
        return (length + code_.digits - 1) / code_.digits;
    }

    void add_outputs(std::size_t count, const Output& output) {
        program_.outputs.insert(program_.outputs.end(), count, output);
    }

    /// The first output of that name.
    [[nodiscard]] std::size_t at(std::string_view name) const {
        return std::ranges::find(program_.outputs, name, &Output::name) - program_.outputs.begin();
    }

    /// For each rank, whether the current state takes its route of that rank. At most one does.
    std::vector<Linear> routes_taken(Walker& walker) const {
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
                    own_bit[state] = static_cast<int>(is_member.size());
                    is_member[state] = 1;
                }
                width = std::max(width, static_cast<int>(is_member.size()));
                own_word += walker.builder.times_bit(walker.value_of(is_member),
                                                     walker.builder.input(problem_.activities + word));
            }
            const int values = 1 << width;
            beats_lower[rank] =
                walker.builder.refresh(own_word + values * walker.value_of(own_bit), {0, width * values - 1},
                                       [&](int x) { return (x % values >> x / values) & 1; });
        }
        std::vector<Linear> taken(beats_lower.size());
        Linear higher;
        for (std::size_t rank = taken.size(); rank-- > 0; higher += beats_lower[rank]) {
            const Range range{static_cast<int>(rank + 1) - static_cast<int>(taken.size()), 1};
            taken[rank] =
                walker.builder.lookup(beats_lower[rank] - higher, range, [](int x) { return x == 1 ? 1 : 0; });
        }
        return taken;
    }

    /// What the event's route of one rank would add to each output, and then to each block's number.
    std::vector<Linear> effects_of(const Rank& rank, Walker& walker) const {
        struct Effects {
            std::vector<ByState> outputs;
            std::vector<ByState> blocks;
        };
        std::map<std::uint32_t, Effects> by_activity;
        for (const Route& route : rank) {
            auto& [outputs, blocks] = by_activity[route.activity];
            outputs.resize(program_.outputs.size());
            blocks.resize(walker.blocks());
            outputs[at(output_name::cost)][route.from] = route.cost();
            if (gives_moves_) {
                write_list(std::span(outputs).subspan(at(output_name::skipped)), code_, route.from, route.skipped);
            }
            Walker::leave(blocks, route.from);
            Walker::enter(blocks, route.from, route.target);
        }
        std::vector<std::vector<Linear>> terms(program_.outputs.size() + walker.blocks());
        for (auto& [activity, effects] : by_activity) {
            std::ranges::move(effects.blocks, std::back_inserter(effects.outputs));
            for (std::size_t i = 0; i < terms.size(); ++i) {
                terms[i].push_back(walker.times_bit(walker.builder.input(activity), effects.outputs[i]));
            }
        }
        std::vector<Linear> sums(terms.size());
        std::ranges::transform(terms, sums.begin(), sum_of);
        return sums;
    }

    [[nodiscard]] Circuit step() const {
        Walker walker(problem_.activities + program_.kept(), states_);
        std::vector<Linear> values(program_.outputs.size());  // And then each block's number.
        for (std::size_t block = 0; block < walker.blocks(); ++block) {
            values.push_back(walker.position_in(block));
        }
        const std::vector<Linear> taken = routes_taken(walker);
        for (std::size_t rank = 0; rank < taken.size(); ++rank) {
            const std::vector<Linear> effects = effects_of(problem_.ranks[rank], walker);
            for (std::size_t i = 0; i < values.size(); ++i) {
                values[i] += walker.builder.times_bit(taken[rank], effects[i]);
            }
        }
        for (std::size_t activity = 0; activity < problem_.activities; ++activity) {
            values[at(output_name::cost)] += walker.builder.input(activity);
        }
        values[at(output_name::cost)] -= sum_of(taken);
        values[at(output_name::bound)] = walker.builder.input(problem_.activities + words_.size());
        if (gives_moves_) {
            values[at(output_name::matched)] = sum_of(taken);
        }
        const auto outputs_end = values.begin() + std::ssize(program_.outputs);
        return walker.builder.finish(walker.state_at({outputs_end, values.end()}), {values.begin(), outputs_end});
    }

    [[nodiscard]] Circuit closing() const {
        std::vector<ByState> numbers(program_.outputs.size());
        for (std::uint32_t state = 0; state < states_; ++state) {
            numbers[at(output_name::cost)][state] = static_cast<int>(problem_.completions[state].size());
            if (!gives_moves_) {
                continue;
            }
            write_list(std::span(numbers).subspan(at(output_name::tail)), code_, state, problem_.completions[state]);
            for (const Automaton::Edge& edge : problem_.automaton.states[state].edges) {
                numbers[at(output_name::next) + edge.activity / bits_per_output][state] +=
                    1 << edge.activity % bits_per_output;
            }
        }
        Walker walker(1, states_);
        const Linear finished = walker.builder.input(0);
        std::vector<Linear> outputs;
        for (std::size_t i = 0; i < numbers.size(); ++i) {
            outputs.push_back(
                walker.times_bit(program_.outputs[i].name == output_name::next ? 1 - finished : finished, numbers[i]));
        }
        outputs[at(output_name::shortest)] = static_cast<int>(problem_.completions[0].size()) * finished;
        return walker.builder.finish({}, std::move(outputs));
    }

    const Problem& problem_;
    std::size_t states_;
    std::vector<ChoiceWord> words_;
    bool gives_moves_;
    ListCode code_;
    Program program_;
};

}  // namespace

Program forward_pass(const Problem& problem, BackwardPass backward, bool gives_moves) {
    return ForwardCompiler(problem, std::move(backward), gives_moves).compile();
}

}  // namespace blindfit::alignment
