#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "check/scoring/scoring.hpp"
#include "engine/clear/clear_engine.hpp"
#include "nets/random_nets.hpp"
#include "replay/paper/algorithm.hpp"
#include "replay/paper/inputs.hpp"
#include "serving/prepared_model.hpp"

namespace blindfit::testing {
namespace {

using Marking = std::vector<int>;
using ::testing::ElementsAre;

std::vector<VariantResult> scored(const CompiledModel& model, const Program& program, const Batch& batch) {
    const ModelDescription description = describe(model, "net", "");
    validate(description);
    const BatchResult result = run_in_clear(program, batch);
    std::vector<VariantResult> variants;
    for (std::size_t i = 0; i < batch.lanes.size(); ++i) {
        const Lane& lane = batch.lanes[i];
        variants.push_back({.trace = Trace(lane.events.size()), .ongoing = !lane.finished});
        score_variant(description, lane, result.lanes[i], variants.back());
    }
    return variants;
}

/// On the paper's net, with the places in their own order.
VariantResult replayed(std::string_view trace, Counting counting = Counting::paper, int cap = default_token_cap) {
    const CompiledModel model = compile(paper_net(), {counting, Disclosure::markings, cap, Tuning::compile_time});
    return scored(model, model.program, batch_of({lane_of(trace)})).front();
}

Marking tokens_in(std::initializer_list<int> places) {
    Marking marking(9);
    for (const int place : places) {
        ++marking[place];
    }
    return marking;
}

TEST(PaperExample, AFittingTracePassesThroughTheMarkingsOfTheText) {
    EXPECT_THAT(*replayed("abdeh").markings,
                ElementsAre(tokens_in({1}), tokens_in({3, 4}), tokens_in({4, 5}), tokens_in({6}), tokens_in({8})));
}

TEST(PaperExample, TheMarkingEquationFiresASilentTransitionBeforeD) {
    const VariantResult result = replayed("adbeh");
    EXPECT_EQ(result.markings->at(1), tokens_in({2, 5}));
    EXPECT_TRUE(result.is_fit);
}

TEST(PaperExample, AnUnfittingTraceGainsTheWholePresetAndLeavesTwoTokens) {
    const VariantResult result = replayed("abeh");
    EXPECT_THAT(*result.markings,
                ElementsAre(tokens_in({1}), tokens_in({3, 4}), tokens_in({3, 4, 6}), tokens_in({3, 4, 8})));
    EXPECT_THAT(*result.deviating_events, ElementsAre(2));
    EXPECT_EQ(result.counts->missing, 2);
    EXPECT_EQ(result.counts->remaining, 2);
}

TEST(PaperDeparture, TheReplayStartsFromTheInitialMarking) {
    EXPECT_EQ(replayed("abdeh").fitness, 1.0);

    PetriNet unmarked = paper_net();
    unmarked.places[0].initial_tokens = 0;
    const PlainResult from_zero = PaperReplay(unmarked).replay(lane_of("abdeh").events);
    EXPECT_NEAR(*fitness(from_zero.counts, Counting::paper), 0.917, 0.0005);
}

TEST(PaperDeparture, OfTwoMatchingRowsTheOneWithFewestSilentFiringsIsTaken) {
    const VariantResult result = replayed("adfb");
    EXPECT_EQ(result.markings->at(2), tokens_in({1, 2, 5}));
    EXPECT_EQ(result.markings->at(3), tokens_in({1, 4, 5}));
}

TEST(PaperDeparture, TheWholePresetCountsAsMissing) {
    EXPECT_EQ(replayed("abeh").counts, (TokenCounts{3, 5, 2, 2}));
    EXPECT_NEAR(*replayed("abeh").fitness, 0.467, 0.0005);
    EXPECT_EQ(replayed("abeh", Counting::standard).counts->missing, 1);
    EXPECT_EQ(replayed("abeh", Counting::standard).fitness, 0.875);
}

TEST(PaperDeparture, NothingSilentFiresAtTheEnd) {
    PetriNet net = paper_net();
    std::swap(net.places[7].final_tokens, net.places[8].final_tokens);
    for (const Counting counting : {Counting::paper, Counting::standard}) {
        const CompiledModel model = compile(net, {counting});
        const auto results = scored(model, model.program, batch_of({lane_of("abde")}));
        EXPECT_EQ(results.front().is_fit, counting == Counting::standard);
    }
}

TEST(PaperDeparture, ProducedTokensAreTheAlgorithmsSixAndNotTheTextsEight) {
    EXPECT_EQ(replayed("abdeh").counts, (TokenCounts{6, 6, 0, 0}));
    EXPECT_EQ(replayed("abdeh", Counting::standard).counts->produced, 9);
}

TEST(PaperDeparture, TokensRemainThoughTheFinalPlaceIsNeverMarked) {
    const VariantResult result = replayed("abd");
    EXPECT_EQ(result.counts->remaining, 2);
    EXPECT_EQ(result.fitness, 0.75);
    EXPECT_FALSE(result.is_fit);
}

TEST(PaperDeparture, CountersAreSignedAndAFitnessThatMakesNoSenseIsUndefined) {
    EXPECT_EQ(replayed("e").counts, (TokenCounts{-1, 2, 2, 2}));
    EXPECT_EQ(replayed("e").fitness, std::nullopt);
    EXPECT_EQ(replayed("h").counts->produced, 0);
    EXPECT_EQ(replayed("h").fitness, std::nullopt);
}

TEST(PaperDeparture, TokensAboveTheCapAreFrozenAndStillCounted) {
    const VariantResult capped = replayed("aaaaa");
    const VariantResult roomy = replayed("aaaaa", Counting::paper, 5);
    EXPECT_EQ(capped.markings->back()[1], 3);
    EXPECT_EQ(roomy.markings->back()[1], 5);
    EXPECT_EQ(capped.counts, roomy.counts);
    EXPECT_EQ(capped.counts->remaining, 5);
}

TEST(PaperCounting, ATraceThatLosesEveryTokenIsNotFit) {
    PetriNet net = paper_net();
    net.transitions.push_back({"sink", "i", {{PlaceId{1}}}, {}});
    const CompiledModel model = compile(net, {Counting::paper});
    const VariantResult result = scored(model, model.program, batch_of({lane_of("ai")})).front();
    EXPECT_EQ(result.counts, (TokenCounts{1, 2, 0, 0}));
    EXPECT_FALSE(result.is_fit);
}

/// No event lacked tokens and, if the case is finished, it ends in exactly the final marking.
bool is_fit(const PetriNet& net, const PlainResult& result, bool finished) {
    bool covered = true;
    for (std::size_t place = 0; place < net.places.size(); ++place) {
        const int tokens = result.markings.empty() ? net.places[place].initial_tokens : result.markings.back()[place];
        covered = covered && tokens >= net.places[place].final_tokens;
    }
    return result.counts.missing == 0 && (!finished || (covered && result.counts.remaining == 0));
}

TEST(PaperCounting, TheProgramEqualsTheAlgorithmOnRandomNetsAtEveryDisclosure) {
    int fitting = 0;
    for (unsigned seed = 0; seed < 400; ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        std::mt19937 random(seed);
        const PetriNet net = RandomNets(seed).arbitrary();
        const CompileOptions options{Counting::paper, static_cast<Disclosure>(seed % 4), draw(random, 1, 4)};
        const CompiledModel model = compile(net, options);
        const Batch batch = batch_of(random_lanes(random, model.activities.size(), 30, draw(random, 2, 12)));
        const auto results = scored(model, model.program, batch);
        const PaperReplay algorithm(net, options.token_cap);
        for (std::size_t i = 0; i < results.size(); ++i) {
            const Lane& lane = batch.lanes[i];
            const PlainResult expected = algorithm.replay(lane.events, lane.finished);
            std::vector<std::size_t> deviating(lane.events.size());
            std::iota(deviating.begin(), deviating.end(), 0);
            std::erase_if(deviating, [&](std::size_t event) { return !expected.lacked[event]; });
            const auto from = [&](Disclosure level, const auto& value) {
                return options.disclosure >= level ? std::optional(value) : std::nullopt;
            };
            const bool fits = is_fit(net, expected, lane.finished);
            ASSERT_EQ(results[i].is_fit, fits);
            ASSERT_EQ(results[i].counts, from(Disclosure::counters, expected.counts));
            ASSERT_EQ(results[i].deviating_events, from(Disclosure::events, deviating));
            ASSERT_EQ(results[i].markings, from(Disclosure::markings, expected.markings));
            fitting += fits && lane.finished ? 1 : 0;
        }
    }
    EXPECT_GT(fitting, 10);
}

TEST(DisclosedMarkings, ThePapersCountersAreLeftToTheLogOwner) {
    for (const Output& output : compile(paper_net(), {Counting::paper, Disclosure::markings}).program.outputs) {
        EXPECT_THAT(output.name, ::testing::Not(::testing::AnyOf("produced", "consumed")));
    }
}

TEST(DisclosedMarkings, PlacesComeInAFreshOrderEachRunAndTheCountersStay) {
    for (const Counting counting : {Counting::standard, Counting::paper}) {
        const CompiledModel model = compile(paper_net(), {counting, Disclosure::markings});
        const PreparedModel prepared(paper_net(), {.compile = {counting, Disclosure::markings}});
        const VariantResult unshuffled = replayed("abeh", counting);
        std::set<std::ptrdiff_t> positions_of_p1;
        for (int run = 0; run < 300; ++run) {  // One of 9 positions is missed with probability below 2^-47.
            const VariantResult result =
                scored(model, *prepared.program_for_batch(), batch_of({lane_of("abeh")})).front();
            ASSERT_EQ(result.counts, unshuffled.counts);
            ASSERT_TRUE(std::ranges::is_permutation(result.markings->back(), unshuffled.markings->back()));
            const Marking& first = result.markings->front();
            positions_of_p1.insert(std::ranges::find(first, 1) - first.begin());
        }
        EXPECT_EQ(positions_of_p1.size(), 9U);
    }
}

}  // namespace
}  // namespace blindfit::testing
