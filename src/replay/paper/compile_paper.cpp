#include "replay/countings.hpp"

#include <algorithm>

#include "program/builder.hpp"
#include "program/output_names.hpp"
#include "replay/paper/matrices.hpp"

namespace blindfit {
namespace {

constexpr std::size_t fan_in = 8;

/// A sum of constants times bits, of which at most one is set.
struct Choice {
    Linear value;
    Range range;

    void add(int constant, const Linear& bit) {
        if (constant != 0) {
            value += constant * bit;
            range = {std::min(range.low, constant), std::max(range.high, constant)};
        }
    }
};

/// For each bit, whether it or an earlier one is set, in a depth that grows with the logarithm of their number.
std::vector<Linear> running_any(CircuitBuilder& builder, const std::vector<Linear>& bits) {
    std::vector<Linear> blocks;
    for (std::size_t first = 0; first + fan_in < bits.size(); first += fan_in) {
        blocks.push_back(builder.any_of({bits.begin() + first, bits.begin() + first + fan_in}));
    }
    if (!blocks.empty()) {
        blocks = running_any(builder, blocks);
    }
    std::vector<Linear> result;
    std::vector<Linear> so_far;
    for (std::size_t i = 0; i < bits.size(); ++i) {
        if (i > 0 && i % fan_in == 0) {
            so_far = {blocks[i / fan_in - 1]};
        }
        so_far.push_back(bits[i]);
        result.push_back(builder.any_of(so_far));
    }
    return result;
}

Linear at_least(CircuitBuilder& builder, const Linear& tokens, int needed) {
    return builder.lookup(tokens, [&](int held) { return held >= needed ? 1 : 0; });
}

Linear all_of(CircuitBuilder& builder, std::vector<Linear> bits) {
    if (std::ranges::count(bits, Linear(0)) > 0) {
        return 0;
    }
    for (Linear& bit : bits) {
        bit = 1 - bit;
    }
    return 1 - builder.any_of(std::move(bits));
}

/// The most tokens that can rest in each place between events: its cap, or its first tokens if nothing adds any.
std::vector<int> resting_bounds(const PetriNet& net, const PaperMatrices& matrices, const std::vector<int>& caps) {
    std::vector<int> bounds;
    for (const Place& place : net.places) {
        bounds.push_back(place.initial_tokens);
    }
    for (const ActivityRows& activity : matrices) {
        for (const Arc& arc : net.transitions[activity.transition].outputs) {
            bounds[index_of(arc.place)] = caps[index_of(arc.place)];
        }
        for (const Enablement& row : activity.rows) {
            const std::vector<int> effect = effect_of(net, row);
            for (std::size_t place = 0; place < effect.size(); ++place) {
                bounds[place] = effect[place] > 0 ? caps[place] : bounds[place];
            }
        }
    }
    return bounds;
}

bool can_lose_all_tokens(const PetriNet& net) {
    return std::ranges::none_of(net.places, [](const Place& place) { return place.initial_tokens > 0; }) ||
           std::ranges::any_of(net.transitions, [](const Transition& t) { return t.label && t.outputs.empty(); });
}

/// The state is the marking and, where a verdict is given, whether tokens were ever missing and ever frozen.
std::vector<StateWire> state_wires(const PetriNet& net, const std::vector<int>& bounds, bool with_verdict) {
    std::vector<StateWire> state;
    for (std::size_t place = 0; place < bounds.size(); ++place) {
        state.push_back({net.places[place].initial_tokens, {0, bounds[place]}});
    }
    state.resize(state.size() + (with_verdict ? 2 : 0), {0, {0, 1}});
    return state;
}

class PaperCompiler {
public:
    PaperCompiler(const PetriNet& net, const CompileOptions& options, const std::vector<int>& caps)
        : net_(net),
          options_(options),
          matrices_(compute_matrices(net, options.stop)),
          bounds_(resting_bounds(net, matrices_, caps)),
          with_verdict_(options.disclosure == Disclosure::verdict || can_lose_all_tokens(net)),
          program_{.state = state_wires(net, bounds_, with_verdict_)},
          step_(matrices_.size(), program_.state),
          closing_(1, program_.state),
          change_(net.places.size()) {}

    Program compile() && {
        for (std::size_t activity = 0; activity < matrices_.size(); ++activity) {
            throw_if_stopped(options_.stop);
            select_row(activity);
        }
        move_tokens();
        if (options_.disclosure >= Disclosure::counters) {
            add_counters();
        }
        if (with_verdict_) {
            add_verdict();
        }
        if (options_.disclosure >= Disclosure::events) {
            add_output({std::string(output_name::lacked), OutputKind::per_step, {0, 1}, {}}, lacked_);
        }
        if (options_.disclosure == Disclosure::markings) {
            add_markings();
        }
        program_.step = step_.finish(std::move(next_state_), std::move(step_outputs_));
        program_.closing = closing_.finish({}, std::move(closing_outputs_));
        return std::move(program_);
    }

private:
    [[nodiscard]] Linear tokens(const CircuitBuilder& builder, std::size_t place) const {
        return bounds_[place] == 0 ? 0 : builder.state(place);
    }

    /// sel, with only the first match kept. Once the row is known, all that the event does is a constant.
    void select_row(std::size_t activity) {
        const auto& [transition, rows] = matrices_[activity];
        std::vector<Linear> matches;
        std::vector<const Enablement*> possible;
        for (const Enablement& row : rows) {
            std::vector<Linear> conditions{step_.input(activity)};
            for (const Arc& arc : row.marking) {
                conditions.push_back(at_least(step_, tokens(step_, index_of(arc.place)), arc.weight));
            }
            if (Linear match = all_of(step_, std::move(conditions)); match != Linear(0)) {
                matches.push_back(std::move(match));
                possible.push_back(&row);
            }
        }
        const std::vector<Linear> matched = running_any(step_, matches);
        Linear earlier;
        for (std::size_t row = 0; row < possible.size(); ++row) {
            add_outcome(matched[row] - earlier, effect_of(net_, *possible[row]), 0);
            earlier = matched[row];
        }
        const Linear unmatched = step_.input(activity) - earlier;
        std::vector<int> effect = effect_of(net_, {{}, {transition}});
        int missing = 0;
        for (const Arc& arc : net_.transitions[transition].inputs) {
            effect[index_of(arc.place)] += arc.weight;
            missing += arc.weight;
        }
        add_outcome(unmatched, effect, missing);
        lacked_ += unmatched;
    }

    void add_outcome(const Linear& selected, const std::vector<int>& effect, int missing) {
        int gained = 0;
        int lost = 0;
        for (std::size_t place = 0; place < effect.size(); ++place) {
            change_[place].add(effect[place], selected);
            gained += std::max(effect[place], 0);
            lost += std::max(-effect[place], 0);
        }
        produced_.add(gained - missing, selected);
        consumed_.add(lost + missing, selected);
        missing_.add(missing, selected);
        growth_.add(gained - lost, selected);
    }

    /// The marking equation. No place falls below zero, because a row is taken only from a marking that covers it.
    void move_tokens() {
        for (std::size_t place = 0; place < bounds_.size(); ++place) {
            const int cap = bounds_[place];
            const Linear moved = tokens(step_, place) + change_[place].value;
            const Range range{0, cap + change_[place].range.high};
            next_state_.push_back(step_.refresh(moved, range, [&](int held) { return std::min(held, cap); }));
            frozen_ += step_.refresh(moved, range, [&](int held) { return std::max(held - cap, 0); });
            overflows_.push_back(step_.refresh(moved, range, [&](int held) { return held > cap ? 1 : 0; }));
        }
    }

    void add_counters() {
        if (options_.disclosure != Disclosure::markings) {
            add_tally(output_name::produced, produced_);
            add_tally(output_name::consumed, consumed_);
        }
        add_tally(output_name::missing, missing_);

        // The tokens left are the first ones and every step's growth, frozen ones included.
        int initial_tokens = 0;
        int final_tokens = 0;
        std::vector<Linear> covered{closing_.input(0)};
        for (std::size_t place = 0; place < bounds_.size(); ++place) {
            initial_tokens += net_.places[place].initial_tokens;
            final_tokens += net_.places[place].final_tokens;
            covered.push_back(at_least(closing_, tokens(closing_, place), net_.places[place].final_tokens));
        }
        add_tally(output_name::remaining, growth_,
                  {initial_tokens - final_tokens * all_of(closing_, std::move(covered)),
                   {std::min(initial_tokens - final_tokens, 0), initial_tokens}});
    }

    void add_verdict() {
        const std::size_t ever_lacked = bounds_.size();
        const std::size_t ever_froze = ever_lacked + 1;
        next_state_.push_back(step_.refresh(step_.state(ever_lacked) + lacked_, {0, 2}, [](int n) { return n > 0; }));
        overflows_.push_back(step_.state(ever_froze));
        next_state_.push_back(step_.any_of(overflows_));

        std::vector<Linear> faults{closing_.state(ever_froze)};
        for (std::size_t place = 0; place < bounds_.size(); ++place) {
            const int wanted = net_.places[place].final_tokens;
            faults.push_back(closing_.lookup(tokens(closing_, place), [&](int held) { return held != wanted; }));
        }
        const Linear ends_badly = all_of(closing_, {closing_.input(0), closing_.any_of(std::move(faults))});
        add_tally(output_name::deviated, {}, {closing_.any_of({ends_badly, closing_.state(ever_lacked)}), {0, 1}});
    }

    /// All places get one range, so that the shape is the same in whatever order they are given.
    void add_markings() {
        const Range range{0, std::ranges::max(bounds_)};
        int most_frozen = 0;
        for (std::size_t place = 0; place < bounds_.size(); ++place) {
            add_output({std::string(output_name::marking), OutputKind::per_step, range, {}}, next_state_[place]);
            most_frozen += change_[place].range.high;
        }
        const int most_initial = std::ranges::max(net_.places, {}, &Place::initial_tokens).initial_tokens;
        for (const Place& place : net_.places) {
            add_tally(output_name::initial, {}, {place.initial_tokens, {0, most_initial}});
        }
        const int most_gained = produced_.range.high + missing_.range.high;
        add_tally(output_name::frozen, {frozen_, {0, std::min(most_frozen, most_gained)}});
    }

    void add_tally(std::string_view name, const Choice& step, const Choice& closing = {}) {
        add_output({std::string(name), OutputKind::tally, step.range, closing.range}, step.value, closing.value);
    }

    void add_output(Output output, const Linear& step, const Linear& closing = 0) {
        program_.outputs.push_back(std::move(output));
        step_outputs_.push_back(step);
        closing_outputs_.push_back(closing);
    }

    const PetriNet& net_;
    const CompileOptions& options_;
    PaperMatrices matrices_;
    std::vector<int> bounds_;
    bool with_verdict_;
    Program program_;
    CircuitBuilder step_;
    CircuitBuilder closing_;

    std::vector<Choice> change_;  ///< For each place.
    Choice produced_;
    Choice consumed_;
    Choice missing_;
    Choice growth_;
    Linear lacked_;
    Linear frozen_;
    std::vector<Linear> overflows_;

    std::vector<Linear> next_state_;
    std::vector<Linear> step_outputs_;
    std::vector<Linear> closing_outputs_;
};

}  // namespace

Program compile_paper(const PetriNet& net, const CompileOptions& options, const std::vector<int>& caps) {
    return PaperCompiler(net, options, caps).compile();
}

}  // namespace blindfit
