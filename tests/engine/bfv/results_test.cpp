#include <gtest/gtest.h>

#include <algorithm>
#include <cstdlib>
#include <future>

#include "engine/bfv/common/estimate.hpp"
#include "engine/bfv/common/layout.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/bfv/samples.hpp"
#include "engine/clear/clear_engine.hpp"
#include "program/reads.hpp"
#include "program/shape.hpp"
#include "support/errors.hpp"

namespace blindfit::bfv {
namespace {

/// Also checks that the traffic is what was estimated.
void expect_clear_results(const Program& program, const Batch& batch) {
    const BatchResult encrypted = samples::run_encrypted(program, batch, {});
    EXPECT_EQ(encrypted.lanes, run_in_clear(program, batch, {}).lanes);
    EXPECT_EQ(encrypted.traffic, estimate(shape_of(program), batch.plan).traffic);
}

void expect_clear_results_for_seed(unsigned seed, const BatchPlan& plan) {
    SCOPED_TRACE("seed " + std::to_string(seed) + ", lanes " + std::to_string(plan.lanes));
    std::mt19937 random(seed);
    const Program program = samples::random_program(random);
    expect_clear_results(program, samples::random_batch(random, plan, program.step.inputs));
}

TEST(BfvResults, EqualTheClearOnesAtEveryLaneCount) {
    for (std::uint32_t lanes = 1; lanes <= max_lanes; lanes *= 2) {
        expect_clear_results_for_seed(lanes, samples::plan_of({lanes}, 5));
        expect_clear_results_for_seed(lanes + 10000, samples::plan_of({lanes}, 1));
    }
}

TEST(BfvResults, EqualTheClearOnesAsLanesShrink) {
    expect_clear_results_for_seed(1, samples::plan_of({4096, 2048, 1024, 512, 256, 128, 64, 32, 16, 8, 4, 2, 1}, 3));
    const unsigned seeds = std::getenv("BLINDFIT_SLOW_TESTS") != nullptr ? 100 : 15;
    for (unsigned seed = 100; seed < 100 + seeds; ++seed) {
        std::mt19937 random(seed);
        std::vector<std::uint32_t> lanes = {1U << random() % 13, 1U << random() % 13, 1U << random() % 13};
        std::ranges::sort(lanes, std::greater());
        expect_clear_results_for_seed(seed, samples::plan_of(lanes, 1 + random() % 8));
    }
}

TEST(BfvResults, EqualTheClearOnesWhereRoundsPass) {
    std::size_t passing = 0;
    for (std::uint32_t lanes = 1; lanes <= max_lanes; lanes *= 2) {
        std::mt19937 random(lanes);
        const BatchPlan plan = samples::plan_of({lanes, std::max(lanes / 4, 1U)}, 2);
        expect_clear_results(samples::passing_program(), samples::random_batch(random, plan, 3));

        const Program plain = samples::random_gates_program(random);
        const Program program = with_passing_rounds(plain, upload_on_a_line);
        passing += program.passing_rounds;
        const Batch batch = samples::random_batch(random, plan, program.step.inputs);
        EXPECT_EQ(samples::run_encrypted(program, batch, {}).lanes, run_in_clear(plain, batch, {}).lanes) << lanes;
    }
    EXPECT_GT(passing, 13);
}

TEST(BfvResults, SurvivePaddingToAShape) {
    std::mt19937 random(7);
    const Program program = samples::random_program(random);
    Shape shape = shape_of(program);
    shape.step.front().back() = max_lookup_degree;
    shape.step.push_back({1, 2, 9});
    shape.closing.push_back({4});
    const Batch batch = samples::random_batch(random, samples::plan_of({64, 4}, 2), shape.activities);
    EXPECT_EQ(samples::run_encrypted(pad_to_shape(program, shape), batch, {}).lanes,
              run_in_clear(program, batch, {}).lanes);
}

TEST(BfvResults, ComeFromTheWidestLookup) {
    std::mt19937 random(8);
    Program program = samples::counting_program(1);
    Lookup lookup{max_lookup_degree * Linear(WireId{0}) + 101 * Linear(WireId{1}), max_lookup_degree, {{0}}};
    for (int x = 1; x <= max_lookup_degree; ++x) {
        lookup.tables[0].push_back(static_cast<int>(random() % 1000));
    }
    program.step.rounds = {{lookup}};
    program.step.outputs = {WireId{2}};
    program.outputs[0].step = {0, 999};
    expect_clear_results(program, samples::random_batch(random, samples::plan_of({128}, 3), 2));
}

TEST(BfvResults, TalliesFarBeyondThePlainModulusDoNotWrap) {
    std::mt19937 random(9);
    Batch batch = samples::random_batch(random, samples::plan_of({16, 16, 4}, 7), 2);
    batch.lanes[0].events.assign(23, 0);
    batch.lanes[1].events.assign(23, 1);
    for (const int weight : {3000, 8192, 15000}) {
        const BatchResult result = samples::run_encrypted(samples::counting_program(weight), batch, {});
        EXPECT_EQ(result.lanes[0][0][0], 23 * weight);
        EXPECT_EQ(result.lanes[1][0][0], -23 * weight);
        expect_clear_results(samples::counting_program(weight), batch);
    }
}

TEST(BfvResults, ChunksEndInTheMiddleOfARunOfLookups) {
    std::mt19937 random(10);
    Program program = samples::repeats_program();
    program.step.outputs[0] = 20000 * program.step.outputs[0];
    program.outputs[0].step = {0, 20000};
    expect_clear_results(program, samples::random_batch(random, samples::plan_of({32}, 20), 3));
}

TEST(BfvResults, SurviveTwoThousandSteps) {
    if (std::getenv("BLINDFIT_SLOW_TESTS") == nullptr) {
        GTEST_SKIP() << "set BLINDFIT_SLOW_TESTS=1 to run the slow tests";
    }
    std::mt19937 random(12);
    expect_clear_results(samples::repeats_program(), samples::random_batch(random, samples::plan_of({64}, 2000), 3));
}

TEST(BfvResults, BatchesRunSideBySide) {
    std::vector<std::future<void>> runs;
    for (unsigned seed = 20; seed < 24; ++seed) {
        runs.push_back(std::async(std::launch::async, expect_clear_results_for_seed, seed, samples::plan_of({256}, 4)));
    }
    for (std::future<void>& run : runs) {
        run.get();
    }
}

TEST(BfvResults, ProgressRisesToOneAndCanStopTheRun) {
    std::mt19937 random(11);
    const Program program = samples::repeats_program();
    const Batch batch = samples::random_batch(random, samples::plan_of({8, 2}, 2), 3);
    std::vector<double> heard;
    static_cast<void>(samples::run_encrypted(program, batch, [&](double done) { heard.push_back(done); }));
    EXPECT_TRUE(std::ranges::is_sorted(heard));
    EXPECT_LT(heard.front(), 0.2);
    EXPECT_EQ(heard.back(), 1);
    testing::error_of(ErrorCode::cancelled, [&] {
        return samples::run_encrypted(program, batch, [](double) { throw Error(ErrorCode::cancelled, "stop"); });
    });
}

TEST(BfvResults, ATraceThatOutlivesItsLaneIsRefused) {
    const Batch batch{samples::plan_of({2, 1}, 1), {{{0}}, {std::vector<std::int32_t>(9, 0)}}};
    testing::error_of(ErrorCode::internal,
                      [&] { return samples::run_encrypted(samples::counting_program(1), batch, {}); });
}

TEST(BfvLayout, FewLanesShareACiphertextInSlices) {
    const Shape shape = shape_of(samples::repeats_program());
    for (std::uint32_t lanes = 1; lanes <= max_lanes; lanes *= 2) {
        const Layout compact = choose_layout(shape, lanes);
        EXPECT_LE(compact.lanes * compact.groups * compact.blocks, compact.size);
        EXPECT_TRUE(lanes > 128 || compact.stride() > 1) << lanes;
    }
}

}  // namespace
}  // namespace blindfit::bfv
