#include <gmock/gmock.h>

#include "nets/nets.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

CompiledModel chain(Disclosure disclosure = Disclosure::counters) {
    return compile(make_net("a: i -> p; b: p -> q; c: q -> o"), {.disclosure = disclosure});
}

EventLog log_of(const Labels& traces) {
    std::vector<Labels> split(traces.size());
    std::ranges::transform(traces, split.begin(), letters);
    return make_log(split);
}

TEST(Check, LogFitnessComesFromSummedCountersAndNotFromTheMean) {
    const CheckResult result = check_with(chain(), log_of({"abc", "a", "abc"}));
    EXPECT_EQ(result.variants.size(), 2);
    EXPECT_EQ(result.totals, (TokenCounts{10, 10, 1, 1}));
    EXPECT_DOUBLE_EQ(*result.log_fitness, 0.9);
    EXPECT_DOUBLE_EQ(*result.average_trace_fitness, 2.5 / 3);
    EXPECT_DOUBLE_EQ(result.percentage_of_fitting_traces, 200.0 / 3);
}

TEST(Check, CaseWithAnUnknownActivityKeepsItsCountersButIsNotFit) {
    const CheckResult result = check_with(chain(), log_of({"abBc", "abBc"}));
    EXPECT_EQ(result.variants[0].counts, (TokenCounts{4, 4, 0, 0}));
    EXPECT_FALSE(result.variants[0].is_fit);
    EXPECT_EQ(result.unknown_activities.at(0).events, 2);
    EXPECT_EQ(result.unknown_activities.at(0).near_match, "b");
}

TEST(Check, EachDisclosureLevelWithholdsTheNext) {
    const EventLog log = log_of({"ac"});
    const CheckResult verdict = check_with(chain(Disclosure::verdict), log);
    EXPECT_EQ(chain(Disclosure::verdict).program.outputs.size(), 1);
    EXPECT_FALSE(verdict.variants[0].is_fit || verdict.variants[0].counts || verdict.log_fitness ||
                 verdict.average_trace_fitness);
    EXPECT_FALSE(check_with(chain(), log).variants[0].deviating_events);
    const VariantResult events = check_with(chain(Disclosure::events), log).variants[0];
    EXPECT_THAT(*events.deviating_events, ::testing::ElementsAre(1));
    EXPECT_FALSE(events.markings);
}

TEST(Check, OngoingCaseNeedsNoFinalMarking) {
    const CheckResult result =
        check_with(chain(), log_of({"ab", "ac"}), {.engine = EngineKind::clear, .ongoing = true});
    EXPECT_TRUE(result.variants[0].is_fit);
    EXPECT_EQ(result.variants[1].counts, (TokenCounts{3, 2, 1, 0}));
    EXPECT_EQ(result.variants[1].fitness, 0.5);
    EXPECT_EQ(result.log_fitness, 0.75);
}

TEST(Check, EndActivitiesTellFinishedCasesFromOngoingOnes) {
    const CheckResult result =
        check_with(chain(), log_of({"ab", "ac"}), {.engine = EngineKind::clear, .end_activities = {"c", "z"}});
    EXPECT_TRUE(result.variants[0].ongoing);
    EXPECT_EQ(result.variants[1].counts, (TokenCounts{3, 3, 1, 1}));
    EXPECT_THAT(result.notes.at(0).text, ::testing::HasSubstr("'z'"));
}

TEST(Check, RefusesALogWithNoSharedLabelOnlyWhenItFinishes) {
    const EventLog log = log_of({"x", "y"});
    const CompiledModel model = chain();
    Check check(log, describe(model, "net", ""), {.check = {.engine = EngineKind::clear, .lanes = 1}});
    ASSERT_EQ(check.pending().size(), 2);
    check.require_room();
    check.accept(0, {{{{1}, {1}, {1}}}});
    check.accept(1, {{{{1}, {1}, {1}}}});
    EXPECT_THAT(error_of(ErrorCode::invalid_log, [&] { return check.finish(); }),
                ::testing::HasSubstr("no label in common"));
}

TEST(Check, RefusesResultsThatNoReplayCouldGive) {
    const EventLog log = log_of({"a"});
    const Check check(log, describe(chain(), "net", ""), {});
    EXPECT_EQ(finished(check, {{{2}, {2}, {1}}}).totals, (TokenCounts{2, 2, 1, 1}));
    error_of(ErrorCode::invalid_message, [&] { return finished(check, {{{2}, {2}, {40000}}}); });
    error_of(ErrorCode::invalid_message, [&] { return finished(check, {}); });
}

TEST(Check, RefusesAnUnexpectedModel) {
    error_of(ErrorCode::refused, [] { return check_with(chain(), log_of({"a"}), {.expect_model = "sha256:00"}); });
}

TEST(Check, ManyBatchesGiveTheSameResult) {
    const EventLog log = log_of({"abc", "a", "cb", "bbb", ""});
    EXPECT_EQ(check_with(chain(), log, {.engine = EngineKind::clear, .lanes = 1}).totals,
              check_with(chain(), log).totals);
}

}  // namespace
}  // namespace blindfit::testing
