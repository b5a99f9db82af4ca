// The explanation of one case, which follows from that case and the model alone.

#include <gtest/gtest.h>

#include <utility>
#include "deviations/deviations.hpp"
#include "nets/random_nets.hpp"
#include "support/effort.hpp"

namespace blindfit::testing {
namespace {

std::string findings_text(const CheckResult& result, std::size_t each, Stretches stretches = Stretches::by_step) {
    std::string text;
    const Diagnosis diagnosis = diagnose(result, stretches);
    std::optional<std::size_t> before;
    for (const Finding& finding : diagnosis.variants[result.cases[each].variant].findings) {
        if (std::exchange(before, finding.cause) != finding.cause) {
            text += (text.empty() ? "" : "; ") + cause_text(diagnosis.causes[finding.cause]);
        }
    }
    return text;
}

std::string explained(const std::string& net, const std::string& trace, Stretches stretches = Stretches::whole) {
    return findings_text(check_with(compile_to_align(make_net(net)), make_log({letters(trace)})), 0, stretches);
}

const std::string with_exit =
    "a: i -> p; x: p -> o; b: p -> q; c: q -> r; d: r -> s; e: s -> t; f: t -> u; g: u -> v; h: v -> o";

TEST(Readings, AnEarlyStopIsNamedSoThoughAShortExitIsCheaper) {
    EXPECT_EQ(explained(with_exit, "abc"), "Stopped early after c");
    EXPECT_EQ(explained(with_exit, "ade"), "Skipped: b, c; Stopped early after e");
    EXPECT_EQ(explained(with_exit, "abcc"), "Repeated: c; Stopped early after c");
    EXPECT_EQ(explained(with_exit, "abdc"), "Out of order: c; Stopped early after d");
    EXPECT_EQ(explained(with_exit, "azbc"), "Not in the model: z; Stopped early after c");
    EXPECT_EQ(check_with(compile_to_align(make_net(with_exit)), make_log({letters("abc")})).variants[0].aligned->cost,
              3);
}

TEST(Readings, AStretchIsOneFindingForPeopleAndARowForEachStepInTables) {
    EXPECT_EQ(explained(with_exit, "ah"), "Skipped: 6 steps, from b to g");
    EXPECT_EQ(explained(with_exit, "adefgh", Stretches::by_step), "Skipped: b; Skipped: c");
}

TEST(Readings, StretchesThatOverlapKeepEachStepsCount) {
    const CheckResult result =
        check_with(compile_to_align(make_net(with_exit)), make_log({letters("aefgh"), letters("abcefgh")}));
    const Diagnosis diagnosis = diagnose(result, Stretches::whole);
    EXPECT_EQ(std::pair(cause_text(diagnosis.causes.at(0)), diagnosis.causes[0].cases),
              std::pair(std::string("Skipped: d"), 2UL));
    EXPECT_EQ(cause_text(diagnosis.causes.at(1)), "Skipped: b, c");
    EXPECT_EQ(diagnosis.variants[0].findings.at(0).stretch, "b, c, d");
}

TEST(Readings, ASkippedChoiceNamesItsAlternativesAndParallelStepsAreNoChoice) {
    EXPECT_EQ(explained("a: i -> p; b: p -> q; c: p -> q; d: p -> q; e: q -> o", "ae"), "Skipped: b or c or d");
    EXPECT_EQ(explained("a: i -> p; b: p -> q; c: q -> s; d: p -> r; e: r -> s; f: s -> o", "af"),
              "Skipped: b or d, c or e");
    EXPECT_EQ(explained("a: i -> p q; b: p -> r; c: q -> s; d: q -> s; e: r s -> o", "ae"), "Skipped: b, c or d");
    EXPECT_EQ(explained("a: i -> p; _: p -> q r; b: q -> s; c: r -> t; _: s t -> z; _: p -> u v; d: u -> w; e: v -> x;"
                        "_: w x -> z; f: z -> o",
                        "af"),
              "Skipped: b or d, c or e");
    EXPECT_EQ(explained("a: i -> p; b: p -> q; c: p -> q; d: q -> r; e: r -> o", "adec"), "Out of order: c");
}

TEST(Readings, AnOptionalStepIsOutOfOrderOnlyIfItHadAPlaceInThatRun) {
    const std::string net = "a: i -> p; b: p -> q; _: p -> q; c: q -> r; d: p -> r; e: r -> o";
    EXPECT_EQ(explained(net, "aceb"), "Out of order: b");
    EXPECT_EQ(explained(net, "adeb"), "Extra: b");
}

TEST(Readings, AnImmediateRepeatIsNotASkippedWayBack) {
    EXPECT_EQ(explained("a: i -> p; b: p -> q; r: q -> p; c: q -> o", "abbc"), "Repeated: b");
}

TEST(Readings, ABranchThatIsLeftOpenBesideAProperEndingWasSkipped) {
    EXPECT_EQ(explained("a: i -> p q; b: p -> r; c: q -> s; _: r s -> o", "ac"), "Skipped: b");
}

TEST(Readings, ACaseIsNamedAloneAsAmongOthers) {
    for (unsigned seed = 0; seed < effort(20, 100); ++seed) {
        RandomNets random(seed);
        const PetriNet net = random.block_structured(7);
        const CompiledModel model = compile_to_align(net);
        const std::vector<Labels> traces = random.noisy_traces(net, 12, 10);
        const CheckResult together = check_with(model, make_log(traces));
        for (std::size_t each = 0; each < traces.size(); ++each) {
            const VariantResult& variant = together.variants[together.cases[each].variant];
            if (variant.unknown_events < variant.trace.size()) {
                EXPECT_EQ(findings_text(check_with(model, make_log({traces[each]})), 0), findings_text(together, each));
            }
        }
    }
}

TEST(Readings, TheTableCountsEachActivitysMovesInAllCases) {
    const CheckResult result = check_with(compile_to_align(make_net("a: i -> p; b: p -> q; c: q -> o")),
                                          make_log({letters("ac"), letters("ac"), letters("abbc"), letters("a")}));
    const ActivityMoves first = moves_by_activity(result, diagnose(result)).at(0);
    EXPECT_EQ(std::tie(first.activity, first.matched, first.skipped, first.extra, first.not_reached),
              std::tuple("b", 1, 2, 1, 1));
}

}  // namespace
}  // namespace blindfit::testing
