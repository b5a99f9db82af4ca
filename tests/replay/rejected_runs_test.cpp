#include "replay/rejected_runs.hpp"

#include <gmock/gmock.h>

#include "nets/random_nets.hpp"
#include "replay/plain_replay.hpp"
#include "support/effort.hpp"
#include "support/readers.hpp"

namespace blindfit::testing {
namespace {

std::string doubts_about(const std::string& net) {
    return spell(notes_on_rejected_runs(make_net(net), default_token_cap));
}

TEST(RejectedRuns, TheModelOwnerHearsOfAShortestOne) {
    EXPECT_THAT(doubts_about("a: i -> p; _: i -> j; a: j -> q; b: p -> o; c: q -> r; d: r -> o; e: q -> o"),
                mentions("warning", ": 'a', 'e';", "--method alignments"));
}

TEST(RejectedRuns, HarmlessDuplicatesDrawNoWarning) {
    EXPECT_EQ(doubts_about("a: i -> p; b: p -> q; a: q -> o"), "");
}

TEST(RejectedRuns, ASearchThatIsCutOffSaysSoAndKeepsTheWarningOnDuplicates) {
    EXPECT_THAT(doubts_about("a: i -> i p; a: p -> ; b: i -> o"),
                mentions("warning", "share a label ('a')", "cut off", "unbounded"));
    EXPECT_THAT(doubts_about("a: i -> i p; b: p -> ; _: i -> o"), mentions("note", "cut off"));
}

TEST(RejectedRuns, OnRandomNetsNoShorterRunIsRejected) {
    std::size_t found = 0;
    for (unsigned seed = 0; seed < effort(100, 600); ++seed) {
        SCOPED_TRACE("seed " + std::to_string(seed));
        RandomNets random(seed);
        const PetriNet net = random.alignable();
        const auto is_rejected_run = [&, replay = PlainReplay(net)](const Labels& trace) {
            const TokenCounts counts = replay.replay(events_of(net, trace)).counts;
            return counts.missing + counts.remaining > 0 && is_run(net, trace) == true;
        };
        const auto [shortest, cut_off] = find_rejected_run(net, default_token_cap);
        ASSERT_FALSE(cut_off);
        ASSERT_TRUE(!shortest || is_rejected_run(*shortest));
        found += shortest ? 1 : 0;
        for (int walk = 0; walk < 30; ++walk) {
            const Labels trace = random.walk(net, 8);
            ASSERT_FALSE((!shortest || trace.size() < shortest->size()) && is_rejected_run(trace));
        }
    }
    EXPECT_GT(found, 5);
}

}  // namespace
}  // namespace blindfit::testing
