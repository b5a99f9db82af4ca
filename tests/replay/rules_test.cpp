#include <gmock/gmock.h>

#include "nets/nets.hpp"
#include "replay/plain_replay.hpp"
#include "replay/token_caps.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;

/// The counters, on which the compiled program and the plain replay must agree.
TokenCounts counts_of(const PetriNet& net, const std::string& trace, int token_cap = default_token_cap) {
    const CheckResult result = check_with(compile(net, {.token_cap = token_cap}), make_log({letters(trace)}));
    EXPECT_EQ(result.totals, PlainReplay(net, token_cap).replay(events_of(net, letters(trace))).counts) << trace;
    return *result.totals;
}

bool fits(const PetriNet& net, const std::string& trace) {
    const TokenCounts counts = counts_of(net, trace);
    return counts.missing == 0 && counts.remaining == 0;
}

TEST(Replay, CountsTheInitialMarkingAsProducedAndTheFinalAsConsumed) {
    EXPECT_EQ(counts_of(make_net("a: i -> p; b: p -> o"), "ab"), (TokenCounts{3, 3, 0, 0}));
}

TEST(Replay, SkippedActivityLeavesOneMissingAndOneRemainingToken) {
    EXPECT_EQ(counts_of(make_net("a: i -> p; b: p -> q; c: q -> o"), "ac"), (TokenCounts{3, 3, 1, 1}));
}

TEST(Replay, EmptyTraceMissesTheFinalMarkingUnlessSilentStepsReachIt) {
    EXPECT_EQ(counts_of(make_net("a: i -> o"), ""), (TokenCounts{1, 1, 1, 1}));
    EXPECT_EQ(counts_of(make_net("a: i -> o; _: i -> o"), ""), (TokenCounts{2, 2, 0, 0}));
}

TEST(Replay, GivesTheWorkedExampleOfTheManual) {
    const PetriNet net = make_net("a: i -> p q; b: p -> r; _: p -> r; c: q -> s; d: r s -> o");
    EXPECT_EQ(counts_of(net, "acd"), (TokenCounts{6, 6, 0, 0}));
    EXPECT_EQ(counts_of(net, "ad"), (TokenCounts{5, 5, 1, 1}));
    EXPECT_EQ(fitness({5, 5, 1, 1}, Counting::standard), 0.8);
}

TEST(Replay, NoSilentFiringBorrowsAToken) {
    EXPECT_FALSE(fits(make_net("a: i -> p; _: p -> q; _: p q -> p r; b: r -> o"), "ab"));
    EXPECT_FALSE(fits(make_net("a: i -> p; _: p -> q; _: p q -> p r; b: r p -> o"), "ab"));
}

TEST(Replay, FollowsSilentCyclesNoFurtherThanNeeded) {
    const PetriNet net = make_net("a: i -> p; _: p -> q; _: q -> r; _: r -> p; b: p -> q; c: r -> o");
    EXPECT_EQ(counts_of(net, "abc"), (TokenCounts{5, 5, 0, 0}));
    EXPECT_EQ(counts_of(net, "abbc"), (TokenCounts{8, 8, 0, 0}));
}

TEST(Replay, SelfLoopLacksItsTokenOnceAndThenLeavesIt) {
    EXPECT_EQ(counts_of(make_net("a: i -> p; b: p -> p; c: p -> o"), "acbb"), (TokenCounts{5, 5, 1, 1}));
}

TEST(Replay, HonoursArcWeights) {
    const PetriNet net = make_net("a: i -> p p p; b: p -> q; c: q q q -> o");
    EXPECT_EQ(counts_of(net, "abbbc"), (TokenCounts{8, 8, 0, 0}));
    EXPECT_EQ(counts_of(net, "abc"), (TokenCounts{6, 6, 2, 2}));
    EXPECT_TRUE(fits(make_net("a: i -> p p; _: p -> q; c: q q -> o"), "ac"));
}

TEST(Replay, HonoursSeveralInitialAndFinalTokens) {
    const PetriNet net = make_net("a: i -> p; _: p -> o", "i i i i i", "o o o o o");
    EXPECT_TRUE(fits(net, "aaaaa"));
    EXPECT_EQ(counts_of(net, "aaa"), (TokenCounts{11, 11, 2, 2}));
}

TEST(Replay, OfDuplicateLabelsTakesOneThatCanBeEnabled) {
    const PetriNet net = make_net("a: i -> p; b: p -> q; _: q -> r; a: r -> o");
    EXPECT_TRUE(fits(net, "aba"));
    EXPECT_FALSE(fits(net, "aa"));
}

TEST(Replay, PostponesAChoiceBetweenDuplicatesWithTheSameInputs) {
    const PetriNet net = make_net("a: i -> p; a: i -> q r; b: p -> o; c: q r -> o");
    EXPECT_EQ(counts_of(net, "ab"), (TokenCounts{3, 3, 0, 0}));
    EXPECT_EQ(counts_of(net, "ac"), (TokenCounts{4, 4, 0, 0}));
    EXPECT_THAT(compile(net).notes, IsEmpty());
}

TEST(TokenCap, FreezesTokensAboveIt) {
    const PetriNet net = make_net("a: i -> p; b: p -> o");
    EXPECT_EQ(counts_of(net, "aaaabbbb", 4), (TokenCounts{9, 9, 3, 3}));
    EXPECT_EQ(counts_of(net, "aaaabbbb", 3), (TokenCounts{9, 9, 4, 4}));
}

TEST(TokenCap, IsNeverBelowAPlacesOwnBound) {
    const PetriNet net = make_net("a: i -> p p p; b: p -> q q; c: q -> o", "i", "o o o o o o");
    const TokenCaps caps = token_caps(net, 1);
    EXPECT_THAT(caps.caps, ElementsAre(1, 3, 6, 6));
    EXPECT_THAT(caps.notes, IsEmpty());
    EXPECT_EQ(counts_of(net, "abbbcccccc", 1), (TokenCounts{16, 16, 0, 0}));
}

TEST(TokenCap, WarnsWhereNoBoundCanBeShown) {
    EXPECT_THAT(compile(make_net("a: i -> i pile; b: pile ->; c: i -> o")).notes.at(0).text, HasSubstr("'pile'"));
    EXPECT_THAT(error_of(ErrorCode::invalid_usage, [] { return compile(make_net("a: i -> o"), {.token_cap = 0}); }),
                HasSubstr("--token-cap"));
}

TEST(PlainReplay, LocatesMissingAndRemainingTokens) {
    const PetriNet net = make_net("a: i -> p; b: p -> q; c: q -> o");
    const PlainResult result = PlainReplay(net).replay(events_of(net, letters("ac")));
    EXPECT_THAT(result.lacked, ElementsAre(false, true));
    EXPECT_THAT(result.missing_in_place, ElementsAre(0, 0, 1, 0));
    EXPECT_THAT(result.remaining_in_place, ElementsAre(0, 1, 0, 0));
}

TEST(Fitness, CountsARatioOverZeroAsZero) {
    EXPECT_EQ(fitness({}, Counting::standard), 1.0);
    EXPECT_EQ(fitness({}, Counting::paper), std::nullopt);
}

}  // namespace
}  // namespace blindfit::testing
