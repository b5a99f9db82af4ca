#include "check/batching.hpp"

#include <gmock/gmock.h>

#include <numeric>

#include "nets/nets.hpp"
#include "options/settings.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

/// Distinct traces of these lengths.
EventLog log_with_lengths(const std::vector<std::size_t>& lengths) {
    EventLog log{.name = "test log"};
    for (const std::size_t length : lengths) {
        const auto index = static_cast<std::uint32_t>(log.cases.size());
        log.activities.push_back(std::to_string(index));
        log.variants.emplace_back(length, ActivityId{index});
        log.cases.push_back({std::to_string(index), index});
    }
    return log;
}

std::vector<PlannedBatch> plan_all(const EventLog& log, const CheckOptions& options) {
    std::vector<std::uint32_t> variants(log.variants.size());
    std::iota(variants.begin(), variants.end(), 0);
    return plan_batches(log, std::move(variants), options);
}

TEST(Batching, LanesShrinkByPowersOfTwoAtEveryEighthStep) {
    const auto batches = plan_all(log_with_lengths({3, 17, 8, 9, 10, 2}), {});
    std::vector<std::uint32_t> running(8, 8);
    running.resize(16, 4);
    running.push_back(1);
    ASSERT_EQ(batches.size(), 1);
    EXPECT_EQ(batches[0].plan, (BatchPlan{8, running}));
    EXPECT_THAT(batches[0].variants, ::testing::ElementsAre(1, 4, 3, 2, 0, 5));
}

TEST(Batching, MoreThan4096VariantsGoInSeveralBatches) {
    const auto batches = plan_all(log_with_lengths(std::vector<std::size_t>(4099, 1)), {});
    ASSERT_EQ(batches.size(), 2);
    EXPECT_EQ(batches[0].variants.size(), 4096);
    EXPECT_EQ(batches[1].plan.lanes, 4);
}

TEST(Batching, PaddedPlansOfDifferentLogsAreEqual) {
    const CheckOptions options{.pad_steps = 20};
    EXPECT_EQ(plan_all(log_with_lengths({1}), options)[0].plan,
              plan_all(log_with_lengths({20, 4, 9}), options)[0].plan);
}

TEST(Batching, RefusesPaddingBelowTheLongestTraceAndAnEmptyLog) {
    EXPECT_THAT(error_of(ErrorCode::invalid_usage, [] { return plan_all(log_with_lengths({9}), {.pad_steps = 8}); }),
                ::testing::HasSubstr("from 9"));
    EXPECT_THAT(error_of(ErrorCode::invalid_log, [] { return plan_all({}, {}); }), ::testing::HasSubstr("no cases"));
}

TEST(Batching, LaneCountsArePowersOfTwo) {
    EXPECT_EQ(parse_lanes("auto"), std::nullopt);
    EXPECT_EQ(parse_lanes("full"), 4096);
    EXPECT_EQ(parse_lanes("64"), 64);
    for (const char* wrong : {"", "0", "3", "8192", "-4", "4x"}) {
        error_of(ErrorCode::invalid_usage, [&] { return parse_lanes(wrong); });
    }
}

}  // namespace
}  // namespace blindfit::testing
