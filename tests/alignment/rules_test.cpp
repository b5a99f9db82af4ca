#include <gmock/gmock.h>

#include "description/alignment_outputs.hpp"
#include "nets/nets.hpp"
#include "support/effort.hpp"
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

TEST(Alignments, AGapOfAnyLengthCostsJustItsSteps) {
    Labels lacks_twelve{"a0"};
    Labels starts_late;
    for (int i = 13; i < 30; ++i) {
        lacks_twelve.push_back("a" + std::to_string(i));
        starts_late.insert(starts_late.end(), i < 15 ? 0 : 1, lacks_twelve.back());
    }
    for (const Disclosure level : {Disclosure::counters, Disclosure::events}) {
        const CheckResult result =
            check_with(compile_to_align(chain_of(30), level), make_log({lacks_twelve, starts_late}));
        EXPECT_EQ(result.variants[0].aligned, (AlignmentCost{12, 48, 12}));
        EXPECT_EQ(result.variants[1].aligned, (AlignmentCost{15, 45, 15}));
    }
}

TEST(Alignments, TokensThatPileUpOnlyWhereNoCaseCanFinishAreIgnored) {
    const PetriNet net = make_net("a: i -> p; r: p -> p x; b: p -> q; c: q -> o");
    EXPECT_EQ(aligned(net, "ac"), "a-bc");
    EXPECT_EQ(aligned(net, "arbc"), "a+rbc");
}

TEST(Alignments, LongRowsOfStepsWork) {
    const EventLog log = make_log({{"a0", "a2", "a1"}});
    const std::size_t steps = effort(150, 500);
    const VariantResult strict = check_with(compile_to_align(chain_of(steps)), log, {}).variants[0];
    EXPECT_EQ(strict.aligned->cost, steps - 1);
    EXPECT_EQ(strict.alignment->size(), steps + 1);
    EXPECT_EQ(check_with(compile_to_align(chain_of(steps, true)), log).variants[0].aligned, (AlignmentCost{1, 3, 1}));
}

TEST(Alignments, NetsBeyondTheLimitsAreRefusedWithAPointerToReplay) {
    const auto refusal = [](ErrorCode code, const PetriNet& net) {
        return error_of(code, [&] { return compile_to_align(net); });
    };
    const auto says = [](const char* cause) { return AllOf(HasSubstr(cause), HasSubstr("--method replay")); };
    EXPECT_THAT(refusal(ErrorCode::invalid_model, make_net("a: i -> i p; b: p -> ; c: i -> o")),
                says("for ever in place 'p'"));
    EXPECT_THAT(refusal(ErrorCode::invalid_model, make_net("a: i -> p; b: q -> o")),
                says("no run of the net reaches its final marking (place 'o' never gets its tokens)"));
    EXPECT_THAT(refusal(ErrorCode::invalid_model, make_net("a: i -> p o")), says("place 'p' has too many tokens"));
    EXPECT_THAT(refusal(ErrorCode::limit_exceeded, chain_of(600)),
                says("599 steps can be skipped in a row before 'a599'"));
    EXPECT_THAT(refusal(ErrorCode::limit_exceeded, chain_of(1000)), says("over 1,000 states"));
    EXPECT_THAT(error_of(ErrorCode::invalid_usage, [] { return compile_to_align(chain_of(1), Disclosure::markings); }),
                HasSubstr("--disclose events"));
}

TEST(Alignments, OutputsThatNoAlignmentCouldGiveAreRefused) {
    const EventLog log = make_log({letters("a")});
    const Check check(log, describe(compile_to_align(make_net("a: i -> p; b: p -> o")), "", ""),
                      {.check = {.method = Method::alignments}});
    // The shortest run; for each path the match, the moves before it, the tail, and what may come next; the hints.
    const LaneOutputs honest{{2}, {1}, {0}, {2}, {0}, {1}, {0}, {2}, {0}, {0}, {0}};
    EXPECT_EQ(finished(check, {honest}).variants[0].alignment->size(), 2);
    // A digit of 0, an alternative to nothing, one of nothing, and two paths that cost more than the walk.
    for (const auto& [output, value] : {std::pair(2, 4), {2, 3}, {3, 2 + 4 * 3}, {1, 0}, {2, 1}}) {
        LaneOutputs forged = honest;
        forged[output][0] = value;
        error_of(ErrorCode::invalid_message, [&] { return finished(check, {forged}); });
    }
}

}  // namespace
}  // namespace blindfit::testing
