#include <gmock/gmock.h>

#include "description/alignment_outputs.hpp"
#include "nets/nets.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;

/// A letter for each move: "-a" is a model move, and "+a" a log move.
std::string aligned(const PetriNet& net, const std::string& trace, bool ongoing = false) {
    const CheckResult result = check_with(compile_to_align(net), make_log({letters(trace), {"a"}}),
                                          {.engine = EngineKind::clear, .ongoing = ongoing});
    std::string text;
    for (const AlignedMove& move : *result.variants[0].alignment) {
        text += move.kind == AlignedMove::Kind::both ? "" : move.kind == AlignedMove::Kind::log ? "+" : "-";
        text += result.activity_of(move);
    }
    return text;
}

PetriNet chain_of(std::size_t activities, bool optional = false) {
    std::string text;
    for (std::size_t i = 0; i < activities; ++i) {
        const std::string arcs = ": p" + std::to_string(i) + " -> p" + std::to_string(i + 1) + ";";
        text += "a" + std::to_string(i) + arcs + (optional ? "_" + arcs : "");
    }
    return make_net(text, "p0", "p" + std::to_string(activities));
}

TEST(Alignments, ASkippedStepIsBlamedAndNotTheNext) {
    const PetriNet net = make_net("a: i -> p; b: p -> q; c: q -> o");
    EXPECT_EQ(aligned(net, "ac"), "a-bc");
    EXPECT_EQ(aligned(net, ""), "-a-b-c");
    EXPECT_EQ(aligned(net, "axbc"), "a+xbc");
    EXPECT_EQ(aligned(net, "abx"), "ab+x-c");
    EXPECT_EQ(aligned(net, "ab", true), "ab");
}

TEST(Alignments, ATieGoesToMatchingTheEarlierEvent) {
    EXPECT_EQ(aligned(make_net("a: i -> p; b: p -> o"), "aab"), "a+ab");
    EXPECT_EQ(aligned(make_net("a: i -> p; b: p -> o"), "ba"), "-ab+a");
}

TEST(Alignments, FitnessIsOneLessTheCostOverThatOfMatchingNothing) {
    const CheckResult result =
        check_with(compile_to_align(make_net("a: i -> p; b: p -> q; c: q -> o"), Disclosure::counters),
                   make_log({letters("abc"), letters("ac")}));
    EXPECT_DOUBLE_EQ(*result.variants[1].fitness, 1 - 1.0 / 5);
    EXPECT_DOUBLE_EQ(*result.log_fitness, 1 - 1.0 / 11);
    EXPECT_FALSE(result.totals || result.variants[1].counts || result.variants[1].alignment ||
                 result.variants[1].deviating_events);
}

TEST(Alignments, AGapWiderThanTheBeamIsFlaggedAndAWiderBeamProvesIt) {
    Labels trace{"a0"};
    for (int i = 13; i < 30; ++i) {
        trace.push_back("a" + std::to_string(i));
    }
    const CheckResult narrow = check_with(compile_to_align(chain_of(30)), make_log({trace}));
    EXPECT_EQ(narrow.unproved_cases(), 1);
    EXPECT_EQ(narrow.variants[0].aligned->cost, 12) << "the events after the gap must still be matched";
    EXPECT_THAT(narrow.variants[0].deviating_events.value(), ::testing::IsEmpty());
    EXPECT_EQ(check_with(compile_to_align(chain_of(30), Disclosure::events, 12), make_log({trace})).variants[0].aligned,
              (AlignmentCost{12, 48, 12}));
}

TEST(Alignments, AutomataOf500StatesWork) {
    const EventLog log = make_log({{"a0", "a2", "a1"}});
    const VariantResult strict = check_with(compile_to_align(chain_of(500)), log, {}).variants[0];
    EXPECT_EQ(strict.aligned->cost, 499);
    EXPECT_EQ(strict.alignment->size(), 501);
    EXPECT_EQ(check_with(compile_to_align(chain_of(500, true)), log).variants[0].aligned, (AlignmentCost{1, 3, 1}));
}

TEST(Alignments, NetsBeyondTheLimitsAreRefusedWithAPointerToReplay) {
    const auto refusal = [](ErrorCode code, const PetriNet& net) {
        return error_of(code, [&] { return compile_to_align(net); });
    };
    const auto says = [](const char* cause) { return AllOf(HasSubstr(cause), HasSubstr("--method replay")); };
    EXPECT_THAT(refusal(ErrorCode::invalid_model, make_net("a: i -> i p; b: p -> ; c: i -> o")), says("unbounded"));
    EXPECT_THAT(refusal(ErrorCode::invalid_model, make_net("a: i -> p; b: q -> o")), says("no run"));
    EXPECT_THAT(refusal(ErrorCode::limit_exceeded, chain_of(1000)), says("over 1,000 states"));
    EXPECT_THAT(error_of(ErrorCode::invalid_usage, [] { return compile_to_align(chain_of(1), Disclosure::markings); }),
                HasSubstr("--disclose events"));
    error_of(ErrorCode::invalid_usage, [] { return compile_to_align(chain_of(1), Disclosure::events, max_beam + 1); });
}

TEST(Alignments, OutputsThatNoAlignmentCouldGiveAreRefused) {
    const EventLog log = make_log({letters("a")});
    const Check check(log, describe(compile_to_align(make_net("a: i -> p; b: p -> o")), "", ""),
                      {.check = {.method = Method::alignments}});
    // The cost, the bound, the shortest run, the match, the moves before it, four of the tail, and what may come next.
    const LaneOutputs honest{{1}, {1}, {2}, {1}, {0}, {2}, {0}, {0}, {0}, {0}};
    EXPECT_EQ(finished(check, {honest}).variants[0].alignment->size(), 2);
    for (const auto& [output, value] : {std::pair(0, 2), {1, 2}, {3, 0}, {4, 3}, {5, 0}}) {
        LaneOutputs forged = honest;
        forged[output][0] = value;
        error_of(ErrorCode::invalid_message, [&] { return finished(check, {forged}); });
    }
}

}  // namespace
}  // namespace blindfit::testing
