#include "engine/tfhe/model_owner/circuit.hpp"

#include <gtest/gtest.h>

#include <map>

#include "engine/clear/clear_engine.hpp"
#include "engine/tfhe/log_owner/log_owner.hpp"
#include "engine/tfhe/model_owner/model_owner.hpp"
#include "engine/tfhe/simulation.hpp"
#include "nets/random_nets.hpp"
#include "program/builder.hpp"
#include "replay/compile.hpp"
#include "replay/paper/inputs.hpp"
#include "support/effort.hpp"

namespace blindfit::testing {
namespace {

/// Checks each bootstrap's input against the parameter set's noise bound, and that results come from bootstraps.
void expect_within_parameters(const tfhe::TraceCircuit& circuit) {
    std::map<WireId, WireId> bootstrap_of;
    for (const tfhe::Stage& stage : circuit.stages) {
        for (const auto& level : stage.levels) {
            for (const tfhe::Bootstrap& bootstrap : level) {
                std::map<WireId, int> weights;  // The outputs of one bootstrap may share their noise.
                for (const Term& term : bootstrap.input.terms) {
                    if (bootstrap_of.contains(term.wire)) {
                        weights[bootstrap_of[term.wire]] += std::abs(term.coefficient);
                    }
                }
                int variance = 0;
                for (const auto& [source, weight] : weights) {
                    variance += weight * weight;
                }
                ASSERT_LE(variance, 25);
                ASSERT_FALSE(bootstrap.input.terms.empty());
                for (std::size_t i = 0; i < bootstrap.offsets.size(); ++i) {
                    bootstrap_of[static_cast<WireId>(index_of(bootstrap.first_wire) + i)] = bootstrap.first_wire;
                }
            }
        }
        for (const Linear& digit : stage.digits) {
            ASSERT_EQ(digit.terms.size(), 1U);
            ASSERT_EQ(std::abs(digit.terms.front().coefficient), 1);
            ASSERT_TRUE(bootstrap_of.contains(digit.terms.front().wire));
        }
    }
}

void expect_simulation_equals_clear(const Program& program, const Batch& batch) {
    const Shape shape = shape_of(program);
    const SimulatedSecretKey key;
    tfhe::ModelOwner model_owner(std::make_shared<const Program>(program), {}, SimulatedEvaluationKey::load);
    SimulatedEvaluationKey::overruns = 0;
    const auto exchange = [&](const Bytes& request) { return model_owner.reply(request); };
    ASSERT_EQ(tfhe::LogOwner(shape, batch, key, {}, tfhe::protocol_for(shape)).run(exchange).lanes,
              run_in_clear(program, batch, [](double) {}).lanes);
    ASSERT_EQ(SimulatedEvaluationKey::overruns, 0U);
    expect_within_parameters(tfhe::lower(program, batch.plan.steps()));
}

/// Sums far wider and noisier than one bootstrap takes, through random tables.
Program wide_program(std::mt19937& random) {
    Program program;
    for (int count = draw(random, 1, 3); count > 0; --count) {
        const Range range{draw(random, -3, 0), draw(random, 1, 20)};
        program.state.push_back({draw(random, range.low, range.high), range});
    }
    program.outputs = {{"sum", OutputKind::tally}, {"each", OutputKind::per_step}};
    for (const bool closing : {false, true}) {
        CircuitBuilder builder(closing ? 1 : 3, program.state);
        std::vector<Linear> wires{builder.input(0), builder.input(closing ? 0 : 2)};
        for (std::size_t i = 0; i < program.state.size(); ++i) {
            wires.push_back(builder.state(i));
        }
        const auto sum = [&] {
            Linear value = draw(random, -5, 5);
            for (int count = draw(random, 1, 12); count > 0; --count) {
                const Linear more = value + draw(random, -7, 7) * wires[random() % wires.size()];
                value = builder.range_of(more).width() <= 100 ? more : value;
            }
            return value;
        };
        const auto table = [&](Range entries) {
            const Linear input = sum();
            return builder.refresh(input, builder.range_of(input),
                                   [&](int) { return draw(random, entries.low, entries.high); });
        };
        for (int count = draw(random, 1, 8); count > 0; --count) {
            wires.push_back(table(draw(random, 0, 3) > 0 ? Range{0, 1} : Range{-9, 25}));
        }
        std::vector<Linear> next_state;
        for (std::size_t i = 0; !closing && i < program.state.size(); ++i) {
            next_state.push_back(table(program.state[i].range));
        }
        std::vector<Linear> outputs{sum(), closing ? 0 : sum()};
        for (std::size_t i = 0; i < outputs.size(); ++i) {
            const Range range = builder.range_of(outputs[i]);
            Range& declared = closing ? program.outputs[i].closing : program.outputs[i].step;
            declared = {std::min(range.low, 0), std::max(range.high, 0)};
        }
        Circuit& circuit = closing ? program.closing : program.step;
        circuit = builder.finish(next_state, outputs);
    }
    return program;
}

TEST(TfheCircuit, EqualsTheClearEngineOnRandomNets) {
    for (unsigned seed = 0; seed < effort(200, 600) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        std::mt19937 random(seed);
        RandomNets nets(seed);
        const PetriNet net = seed % 5 < 2 ? nets.block_structured(2 + nets.below(7)) : nets.arbitrary();
        const Program program = compile(net, {static_cast<Counting>(seed % 2), static_cast<Disclosure>(seed / 2 % 4),
                                              draw(random, 1, 9), static_cast<Tuning>(seed % 3)})
                                    .program;
        const auto padding = static_cast<Padding>(draw(random, 0, 2));
        expect_simulation_equals_clear(program, batch_of(random_lanes(random, program.step.inputs, 6, 9), padding));
    }
}

TEST(TfheCircuit, EqualsTheClearEngineOnWideAndNoisySums) {
    for (unsigned seed = 0; seed < effort(30, 60) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        std::mt19937 random(seed);
        const Program program = wide_program(random);
        // These programs act on "no event" too, so all lanes have one length.
        std::vector<Lane> lanes = random_lanes(random, 3, 3, 8);
        std::ranges::for_each(lanes, [](Lane& lane) { lane.events.resize(4, 2); });
        expect_simulation_equals_clear(program, batch_of(lanes));
    }
}

TEST(TfheCircuit, TalliesOfALongTraceDoNotWrap) {
    std::string trace = "a";
    while (trace.size() < 600) {
        trace += "bdefee";
    }
    for (const Counting counting : {Counting::standard, Counting::paper}) {
        const Program program = compile(paper_net(), {.counting = counting, .tuning = Tuning::bootstraps}).program;
        expect_simulation_equals_clear(program, batch_of({lane_of(trace)}));
    }
}

TEST(TfheCircuit, APaddedProgramGivesTheSameResults) {
    const Program program = compile(paper_net(), {.tuning = Tuning::bootstraps}).program;
    Shape shape = shape_of(program);
    shape.step.front().insert(shape.step.front().end(), {40, 40});
    shape.outputs.front().step.high = 100;
    expect_simulation_equals_clear(pad_to_shape(program, shape), batch_of({lane_of("abeh"), lane_of("acdeg")}));
}

TEST(TfheCircuit, TheRunningExampleKeepsToItsBudgetOfBootstraps) {
    const Program program = compile(paper_net(), {.tuning = Tuning::bootstraps}).program;
    EXPECT_LE(tfhe::lower(program, 5).bootstraps, 48U);
    EXPECT_LE(tfhe::lower(program, 13).bootstraps, 140U);
}

}  // namespace
}  // namespace blindfit::testing
