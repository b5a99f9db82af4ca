#include "replay/countings.hpp"

#include <algorithm>
#include <future>

#include "replay/standard/move.hpp"

namespace blindfit {
namespace {

MapperOptions mapper_options(const CompileOptions& options) {
    switch (options.tuning) {
        case Tuning::traffic:
            // In ciphertexts sent up: one for each degree, and about two for a lookup's trip down. On a line, a round
            // takes as long as some 20 of them for thousands of variants, and well over 100 for a few.
            return {max_leaves, 5, 12, {.lookup = 2, .degree = 1, .round = 80}, options.stop, max_sum_degree, true};
        case Tuning::release_0_1:
            return {max_leaves, 5, 12, {.lookup = 2, .degree = 1, .round = 25}, options.stop};
        case Tuning::bootstraps:
            // A bootstrap reads 16 values and bears one weight of 4. Rounds matter little: traces share the cores.
            return {max_leaves, 4, 15, {.lookup = 1, .degree = 0.04, .round = 0.01}, options.stop};
        case Tuning::compile_time:
            break;
    }
    return {.stop = options.stop};
}

/// The marking's layout, with every wire still zero.
std::vector<PlaceWires> empty_marking(const ReplayNet& net) {
    std::vector<PlaceWires> marking(net.places.size());
    std::vector<bool> searched(net.places.size());
    const auto note = [&](const Firing& firing, bool silent, bool is_choice) {
        for (const Arc& arc : firing.outputs) {
            const ReplayPlace& place = net.places[index_of(arc.place)];
            // A lone silent token is made only for a firing that takes it at once.
            if (!silent || firing.outputs.size() > 1 || arc.weight > 1 || place.largest_demand > 1) {
                marking[index_of(arc.place)].most = place.cap;
            }
            searched[index_of(arc.place)] = searched[index_of(arc.place)] || silent;
        }
        for (const Arc& arc : firing.inputs) {
            searched[index_of(arc.place)] = searched[index_of(arc.place)] || silent || is_choice;
        }
    };
    for (const Firing& firing : net.silent) {
        note(firing, true, false);
    }
    for (const auto& candidates : net.by_activity) {
        for (const Firing& firing : candidates) {
            note(firing, false, candidates.size() > 1);
        }
    }
    for (std::size_t i = 0; i < marking.size(); ++i) {
        marking[i].most = std::max(marking[i].most, net.places[i].initial_tokens);
        marking[i].at_least.resize(searched[i] ? std::min(marking[i].most, net.places[i].largest_demand) : 0);
    }
    return marking;
}

/// Everything that a trace carries from step to step.
struct TraceState {
    std::vector<PlaceWires> marking;
    std::vector<Linear> flags;  ///< For a verdict: "a token was missing" and "a token was frozen".

    /// Calls visit(wire, description) in the order of the program's state.
    template <typename Visit>
    void for_each_wire(const ReplayNet& net, const Visit& visit) {
        for (std::size_t i = 0; i < marking.size(); ++i) {
            const int initial = net.places[i].initial_tokens;
            if (marking[i].most > 0) {
                visit(marking[i].tokens, StateWire{initial, {0, marking[i].most}});
            }
            for (int level = 0; level < std::ssize(marking[i].at_least); ++level) {
                visit(marking[i].at_least[level], StateWire{initial > level ? 1 : 0, {0, 1}});
            }
        }
        for (Linear& flag : flags) {
            visit(flag, StateWire{0, {0, 1}});
        }
    }
};

struct NamedOutput {
    std::string_view name;
    OutputKind kind = OutputKind::tally;
    Tally amount;
};

struct Half {
    Circuit circuit;
    std::vector<NamedOutput> outputs;
};

class Compiler {
public:
    Compiler(const ReplayNet& net, const CompileOptions& options)
        : net_(net),
          disclosure_(options.disclosure),
          mapper_(mapper_options(options)),
          has_budget_(options.tuning != Tuning::release_0_1),
          layout_{empty_marking(net), std::vector<Linear>(disclosure_ == Disclosure::verdict ? 2 : 0)} {
        layout_.for_each_wire(net, [&](Linear& /*wire*/, StateWire wire) { state_.push_back(wire); });
    }

    [[nodiscard]] Program program() const {
        auto closing_in_progress = std::async(std::launch::async, [&] { return compile_closing(); });
        Half step = compile_step();
        Half closing = closing_in_progress.get();
        Program program{state_, {}, std::move(step.circuit), std::move(closing.circuit)};
        for (std::size_t i = 0; i < step.outputs.size(); ++i) {
            const NamedOutput& output = step.outputs[i];
            const int closing_most = i < closing.outputs.size() ? closing.outputs[i].amount.most : 0;
            program.outputs.push_back(
                {std::string(output.name), output.kind, {0, output.amount.most}, {0, closing_most}});
        }
        program.closing.outputs.resize(program.outputs.size());
        return program;
    }

private:
    [[nodiscard]] TraceState read_state(const CircuitBuilder& builder) const {
        TraceState state = layout_;
        std::size_t index = 0;
        state.for_each_wire(net_, [&](Linear& wire, StateWire /*description*/) { wire = builder.state(index++); });
        return state;
    }

    static std::vector<NamedOutput> counters(const Effects& effects) {
        return {{output_name::produced, OutputKind::tally, effects.produced},
                {output_name::consumed, OutputKind::tally, effects.consumed},
                {output_name::missing, OutputKind::tally, effects.missing}};
    }

    static Half finish(CircuitBuilder& builder, std::vector<Linear> next_state, std::vector<NamedOutput> outputs) {
        std::vector<Linear> values(outputs.size());
        std::ranges::transform(outputs, values.begin(), [](const NamedOutput& output) { return output.amount.value; });
        return {builder.finish(std::move(next_state), std::move(values)), std::move(outputs)};
    }

    [[nodiscard]] Half compile_step() const {
        CircuitBuilder builder(net_.by_activity.size(), state_);
        TraceState state = read_state(builder);
        Effects effects;
        Budget budget(has_budget_);
        compile_move(builder, net_, net_.by_activity, mapper_, budget, state.marking, effects);

        std::vector<NamedOutput> outputs = counters(effects);
        if (disclosure_ == Disclosure::verdict) {
            effects.lacked.push_back(state.flags[0]);
            effects.frozen.push_back(state.flags[1]);
            state.flags = {builder.any_of(effects.lacked), builder.any_of(effects.frozen)};
            outputs = {{output_name::deviated, OutputKind::tally, {}}};
        }
        if (disclosure_ >= Disclosure::events) {
            outputs.push_back({output_name::lacked, OutputKind::per_step, {builder.any_of(effects.lacked), 1}});
        }
        if (disclosure_ == Disclosure::markings) {
            // One bound for all, so that a bound does not single out a place.
            const int most = std::ranges::max(net_.places, {}, &ReplayPlace::cap).cap;
            for (std::size_t place = 0; place < net_.own_places; ++place) {
                outputs.push_back({output_name::marking, OutputKind::per_step, {state.marking[place].tokens, most}});
            }
        }
        std::vector<Linear> next_state;
        state.for_each_wire(net_, [&](Linear& wire, StateWire /*description*/) { next_state.push_back(wire); });
        return finish(builder, std::move(next_state), std::move(outputs));
    }

    [[nodiscard]] Half compile_closing() const {
        CircuitBuilder builder(1, state_);
        TraceState state = read_state(builder);
        Effects effects;
        for (const ReplayPlace& place : net_.places) {
            effects.produced += {place.initial_tokens, place.initial_tokens};
        }
        Budget budget(has_budget_);
        // It runs once for some dozens of steps, but on all the lanes.
        MapperOptions mapper = mapper_;
        mapper.prices.round /= mapper.rebuilds ? 4 : 1;
        for (const Firing& layer : net_.closing) {
            compile_move(builder, net_, {{layer}}, mapper, budget, state.marking, effects);
        }
        if (disclosure_ != Disclosure::verdict) {
            return finish(builder, {}, counters(effects));
        }
        std::vector<Linear> left_over = effects.marked;
        left_over.insert(left_over.end(), effects.frozen.begin(), effects.frozen.end());
        left_over.push_back(state.flags[1]);
        effects.lacked.push_back(state.flags[0]);
        // Tokens left over count only against a finished case.
        const Linear evidence = 2 * builder.any_of(effects.lacked) + builder.any_of(left_over) + builder.input(0);
        const Linear deviated = builder.lookup(evidence, {0, 4}, [](int sum) { return sum >= 2 ? 1 : 0; });
        return finish(builder, {}, {{output_name::deviated, OutputKind::tally, {deviated, 1}}});
    }

    const ReplayNet& net_;
    Disclosure disclosure_;
    MapperOptions mapper_;
    bool has_budget_;  ///< What release 0.1 compiled for a shape must still compile.
    TraceState layout_;
    std::vector<StateWire> state_;
};

}  // namespace

Program compile_standard(const ReplayNet& net, const CompileOptions& options) {
    return Compiler(net, options).program();
}

}  // namespace blindfit
