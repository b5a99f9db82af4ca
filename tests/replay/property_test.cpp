#include <gtest/gtest.h>

#include <algorithm>

#include "nets/random_nets.hpp"
#include "replay/plain_replay.hpp"
#include "replay/reference.hpp"
#include "support/effort.hpp"

namespace blindfit::testing {
namespace {

/// Chance seldom gives two transitions one label and the same inputs, or puts a net's transitions out of order.
PetriNet with_choices_that_wait(PetriNet net, RandomNets& random) {
    for (std::size_t count = 1 + random.below(4); count > 0; --count) {
        Transition rival = net.transitions[random.below(net.transitions.size())];
        rival.outputs = net.transitions[random.below(net.transitions.size())].outputs;
        rival.id = "t" + std::to_string(random.below(12)) + "-" + std::to_string(count);
        net.transitions.push_back(rival);
    }
    return net;
}

PetriNet some_net(RandomNets& random, unsigned seed) {
    return seed % 3 == 0 ? random.block_structured(2 + random.below(12)) : random.arbitrary();
}

/// For each place, its tokens after each event. Sorting these undoes any one shuffle of the places.
std::vector<std::vector<int>> sorted_by_place(const std::vector<std::vector<int>>& markings) {
    std::vector<std::vector<int>> places;
    for (const std::vector<int>& marking : markings) {
        places.resize(std::max(places.size(), marking.size()));
        for (std::size_t place = 0; place < marking.size(); ++place) {
            places[place].push_back(marking[place]);
        }
    }
    std::ranges::sort(places);
    return places;
}

void expect_reference_results(const PetriNet& net, const std::vector<Labels>& traces, const CompileOptions& options,
                              bool ongoing = false) {
    const CheckResult result =
        check_with(compile(net, options), make_log(traces), {.engine = EngineKind::clear, .ongoing = ongoing});
    const PlainReplay plain(net, options.token_cap);
    const ReferenceReplay reference(net, options.token_cap);
    std::vector<std::vector<int>> disclosed_markings;
    std::vector<std::vector<int>> expected_markings;
    for (std::size_t i = 0; i < traces.size(); ++i) {
        SCOPED_TRACE(::testing::PrintToString(traces[i]));
        const ReferenceResult expected = reference.replay(traces[i], ongoing);
        const PlainResult played = plain.replay(events_of(net, traces[i]), !ongoing);
        ASSERT_EQ(played.counts, expected.counts);
        ASSERT_EQ(played.lacked, expected.deviated);
        ASSERT_EQ(played.markings, expected.markings);

        const VariantResult& variant = result.variants[result.cases[i].variant];
        ASSERT_EQ(variant.is_fit, expected.fits);
        if (options.disclosure >= Disclosure::counters) {
            ASSERT_EQ(variant.counts, expected.counts);
        }
        if (options.disclosure >= Disclosure::events) {
            std::vector<bool> deviated(traces[i].size());
            for (const std::size_t event : variant.deviating_events.value()) {
                deviated[event] = true;
            }
            ASSERT_EQ(deviated, expected.deviated);
        }
        if (options.disclosure == Disclosure::markings) {
            std::ranges::copy(variant.markings.value(), std::back_inserter(disclosed_markings));
            std::ranges::copy(expected.markings, std::back_inserter(expected_markings));
        }
    }
    ASSERT_EQ(sorted_by_place(disclosed_markings), sorted_by_place(expected_markings));
}

TEST(RandomNets, CompiledProgramAndPlainReplayEqualTheReference) {
    for (unsigned seed = 0; seed < effort(300, 1500) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet drawn = some_net(random, seed);
        const PetriNet net = seed % 4 == 0 ? with_choices_that_wait(drawn, random) : drawn;
        const CompileOptions options{.disclosure = static_cast<Disclosure>(random.below(4)),
                                     .token_cap = 1 + static_cast<int>(random.below(4)),
                                     .tuning = static_cast<Tuning>(random.below(4))};
        const bool ongoing = random.below(5) == 0;
        expect_reference_results(net, random.noisy_traces(net, 40, 12), options, ongoing);
    }
}

/// Optional activities in a row, which a silent transition may repeat.
PetriNet optional_steps(std::uint32_t count, bool in_a_loop) {
    PetriNet net;
    for (std::uint32_t place = 0; place <= count + 2; ++place) {
        net.places.push_back({"p" + std::to_string(place), place == 0 ? 1 : 0, place == count + 2 ? 1 : 0});
    }
    const auto join = [&](std::uint32_t from, std::uint32_t to, std::optional<std::string> label) {
        net.transitions.push_back(
            {"t" + std::to_string(net.transitions.size()), std::move(label), {{PlaceId{from}}}, {{PlaceId{to}}}});
    };
    for (std::uint32_t place = 0; place <= count + 1; ++place) {
        join(place, place + 1, std::nullopt);
        if (place > 0 && place <= count) {
            join(place, place + 1, "a" + std::to_string(place));
        }
    }
    if (in_a_loop) {
        join(count + 1, 1, std::nullopt);
    }
    return net;
}

// The longer chains make graphs that are mapped with no search for examples.
TEST(RandomNets, LongChainsTakeFewRoundsAndEqualTheReference) {
    for (const auto& [count, in_a_loop] :
         {std::pair(40U, false), std::pair(30U, true), std::pair(effort(10, 100), true)}) {
        RandomNets random(count);
        const PetriNet net = optional_steps(count, in_a_loop);
        std::vector<Labels> traces(100);
        for (Labels& trace : traces) {
            std::generate_n(std::back_inserter(trace), 12,
                            [&, most = count] { return "a" + std::to_string(1 + random.below(most)); });
        }
        EXPECT_LE(compile(net).program.step.rounds.size(), 16) << count;
        expect_reference_results(net, traces, {.disclosure = Disclosure::markings});
    }
}

TEST(RandomNets, LargeNetsEqualTheReference) {
    for (unsigned seed = 0; seed < effort(2, 12) && !HasFailure(); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet net = random.block_structured(seed % 2 == 0 ? 30 : 90);
        expect_reference_results(net, random.noisy_traces(net, 60, 40), {});
    }
}

TEST(RandomNets, ATraceCalledFitIsARunOfTheNet) {
    std::size_t confirmed = 0;
    for (unsigned seed = 0; seed < effort(200, 1000); ++seed) {
        RandomNets random(seed);
        const PetriNet net = some_net(random, seed);
        const std::vector<Labels> traces = random.noisy_traces(net, 30, 6);
        const CheckResult result = check_with(compile(net, {.tuning = Tuning::compile_time}), make_log(traces));
        for (const VariantResult& variant : result.variants) {
            Labels trace;
            for (const ActivityId activity : variant.trace) {
                trace.push_back(result.activities[index_of(activity)]);
            }
            if (variant.is_fit) {
                const std::optional<bool> run = is_run(net, trace);
                ASSERT_NE(run, false) << "seed " << seed << ": " << ::testing::PrintToString(trace);
                confirmed += run ? 1 : 0;
            }
        }
    }
    EXPECT_GT(confirmed, 400);
}

TEST(RandomNets, ExhaustiveSearchTellsRunsFromOtherTraces) {
    const PetriNet net = make_net("a: i -> p; _: p -> q; b: q -> o");
    EXPECT_EQ(is_run(net, letters("ab")), true);
    EXPECT_EQ(is_run(net, letters("a")), false);
    EXPECT_EQ(is_run(net, letters("ba")), false);
}

TEST(RandomNets, NearlyEveryRunOfABlockStructuredNetFits) {
    std::size_t runs = 0;
    std::size_t rejected = 0;
    for (unsigned seed = 0; seed < effort(100, 400); ++seed) {
        RandomNets random(seed);
        const PetriNet net = random.block_structured(2 + random.below(15));
        const PlainReplay plain(net);
        for (int i = 0; i < 20; ++i) {
            const Labels trace = random.walk(net, 60);
            if (trace.size() < 60) {
                const TokenCounts counts = plain.replay(events_of(net, trace)).counts;
                ++runs;
                rejected += counts.missing + counts.remaining > 0 ? 1 : 0;
            }
        }
    }
    EXPECT_LT(rejected * 100, runs) << rejected << " of " << runs;
    RecordProperty("rejected", std::to_string(rejected) + " of " + std::to_string(runs));
}

TEST(RandomNets, OrderInTheFileChangesNoResult) {
    for (unsigned seed = 0; seed < 100; ++seed) {
        RandomNets random(seed);
        const PetriNet net = some_net(random, seed);
        PetriNet reversed = net;
        std::ranges::reverse(reversed.transitions);
        for (Transition& transition : reversed.transitions) {
            std::ranges::reverse(transition.outputs);
        }
        const EventLog log = make_log(random.noisy_traces(net, 10, 10));
        for (const Counting counting : {Counting::standard, Counting::paper}) {
            const CompileOptions options{.counting = counting, .tuning = Tuning::compile_time};
            ASSERT_EQ(check_with(compile(net, options), log).totals, check_with(compile(reversed, options), log).totals)
                << seed;
        }
        EXPECT_EQ(fingerprint(net, "salt"), fingerprint(reversed, "salt"));
    }
}

TEST(Limits, NetOf500TransitionsReplaysATraceOf2000Events) {
    RandomNets random(1);
    const PetriNet net = random.block_structured(300);
    ASSERT_GE(net.transitions.size(), 500);
    std::vector<Labels> traces = random.noisy_traces(net, 10, 200);
    while (traces[0].size() < 2000) {
        std::ranges::copy(random.walk(net, 200), std::back_inserter(traces[0]));
    }
    expect_reference_results(net, traces, {});
}

}  // namespace
}  // namespace blindfit::testing
