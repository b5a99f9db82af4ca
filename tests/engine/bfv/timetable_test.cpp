// Batches that are streamed, and cut into parts.

#include "engine/bfv/common/timetable.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>

#include <cmath>
#include <deque>

#include "core/sha256.hpp"
#include "engine/bfv/common/estimate.hpp"
#include "engine/bfv/common/security.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/bfv/samples.hpp"
#include "engine/clear/clear_engine.hpp"
#include "program/builder.hpp"
#include "support/errors.hpp"

namespace blindfit::bfv {
namespace {

using ::testing::ElementsAre;
using ::testing::IsEmpty;

BatchPlan streamed(BatchPlan plan, std::vector<std::uint32_t> cuts = {}) {
    return {plan.lanes, std::move(plan.running), true, std::move(cuts)};
}

/// Two rounds of so many lookups that each takes several pieces.
Program broad_program() {
    Program program{
        {{0, {0, 1}}}, {{"each", OutputKind::per_step}, {"sum", OutputKind::tally}}, {}, {1, {}, {}, {0, 0}}};
    CircuitBuilder builder(3, program.state);
    const Linear activity = builder.input(0) + 2 * builder.input(1) + 3 * builder.input(2);
    Linear sum;
    Linear last;
    for (int shift = 1; shift <= 8; ++shift) {
        const Linear bit =
            builder.refresh(activity + builder.state(0), {0, 4}, [=](int x) { return shift * 5 >> x & 1; });
        last = builder.lookup(builder.input(shift % 3) + bit, [](int x) { return x / 2; });
        sum += shift * last;
    }
    program.outputs[0].step = program.outputs[1].step = builder.range_of(sum);
    program.step = builder.finish({builder.refresh(last, {0, 1}, std::identity())}, {sum, sum});
    return program;
}

/// Sends each request as early as it may leave, and takes no reply before one is needed.
BatchResult run_ahead(const Program& program, const Batch& batch, std::size_t& most_in_flight) {
    const SecretKey key;
    LogOwner log_owner(shape_of(program), batch, key);
    ModelOwner model_owner(program, batch.plan);
    for (std::deque<Bytes> replies; !log_owner.finished(); replies.pop_front()) {
        while (log_owner.request_is_due()) {
            EXPECT_FALSE(model_owner.discloses());
            replies.push_back(model_owner.reply(log_owner.next_request()));
        }
        EXPECT_TRUE(!model_owner.discloses() || replies.size() == 1) << "a reply could be lost after the charge";
        most_in_flight = std::max(most_in_flight, replies.size());
        log_owner.take_reply(replies.at(0));
    }
    return log_owner.result();
}

/// With ten activities, and steps of about 2 MB on all lanes.
Shape ordinary_shape() {
    return {10, RoundDegrees(4, std::vector(4, 2)), {}, {{"sum", OutputKind::tally, {0, 1}}}};
}

TEST(BfvParts, AreBandsOfLanesThatEndWithTheirLongest) {
    const std::vector<PartPlan> parts = parts_of(streamed(samples::plan_of({64, 32, 8, 2}, 1), {8, 32}));
    ASSERT_EQ(parts.size(), 3);
    EXPECT_EQ(parts[0].plan, samples::plan_of({8, 8, 8, 2}, 1));
    EXPECT_EQ(parts[1].plan, samples::plan_of({32, 32}, 8));
    EXPECT_EQ(parts[2].plan, samples::plan_of({32}, 8));
    EXPECT_THAT((std::array{parts[1].first_lane, parts[1].lanes, parts[2].first_lane}), ElementsAre(8, 24, 32));
}

TEST(BfvParts, AreCutOnlyAtThePlansLaneCountsAndInOrder) {
    const BatchPlan plan = samples::plan_of({64, 32, 8, 4, 2}, 1);
    for (const auto& cuts : std::vector<std::vector<std::uint32_t>>{{0}, {16}, {64}, {8, 8}, {32, 8}, {2, 4, 8, 32}}) {
        testing::error_of(ErrorCode::invalid_message, [&] { validate(streamed(plan, cuts)); });
    }
}

TEST(BfvParts, GiveTheClearResultsWithRequestsOnTheirWay) {
    std::mt19937 random(1);
    const std::vector<Program> programs{broad_program(),
                                        samples::passing_program(),
                                        samples::look_ahead_program(),
                                        samples::balance_program(),
                                        samples::counting_program(9000),
                                        samples::random_program(random),
                                        samples::random_walk(random),
                                        samples::refereed_program(random)};
    for (const Program& program : programs) {
        for (const BatchPlan& plan :
             {streamed(samples::plan_of({4096}, 2)), streamed(samples::plan_of({512, 256, 32, 2}, 3), {2, 32, 256})}) {
            SCOPED_TRACE(fmt::format("program {}, {} lanes", &program - programs.data(), plan.lanes));
            const Batch batch = samples::random_batch(random, plan, program.activities());
            std::size_t most_in_flight = 0;
            const BatchResult result = run_ahead(program, batch, most_in_flight);
            EXPECT_EQ(result.lanes, run_in_clear(program, batch, {}).lanes);
            EXPECT_EQ(result.traffic, estimate(shape_of(program), plan).traffic);
            EXPECT_GE(most_in_flight, plan.cuts.size() + 1);
        }
    }
}

TEST(BfvParts, ReleaseNoShareBeyondThePlansLanes) {
    std::mt19937 random(2);
    const BatchPlan plan = samples::plan_of({64, 8}, 1);
    for (const Program& program :
         {samples::repeats_program(), samples::look_ahead_program(), samples::random_walk(random)}) {
        const Shape shape = shape_of(program);
        EXPECT_EQ(Timetable(shape, streamed(plan, {8})).bytes_of_shares(), Timetable(shape, plan).bytes_of_shares());
    }
}

TEST(BfvParts, ShareOneBoundAndOneEstimateOfMemory) {
    const Shape shape = ordinary_shape();
    const BatchPlan plan = streamed(samples::plan_of({4096, 2048}, 8), {2048});
    double variance = 0;
    for (const PartPlan& part : parts_of(plan)) {
        variance += std::exp2(-2 * statistical_security_bits(workload_of(shape, part.plan)));
        EXPECT_GT(memory_bytes(shape, plan), memory_bytes(shape, part.plan));
    }
    EXPECT_NEAR(statistical_security_bits(workload_of(shape, plan)), -std::log2(variance) / 2, 1e-6);
}

TEST(BfvStreaming, ARequestBeginsBeforeTheReplyBeforeItIsIn) {
    std::size_t early = 0;
    std::uint32_t whole_reply = 0;
    Timetable timetable(shape_of(broad_program()), streamed(samples::plan_of({4096}, 2)));
    while (const std::optional<Beat> beat = timetable.next()) {
        early += beat->begins_request && beat->replies_needed < whole_reply ? 1 : 0;
        whole_reply = beat->ends_reply ? beat->number + 1 : beat->ends_request ? UINT32_MAX : whole_reply;
    }
    EXPECT_GT(early, 0);
}

TEST(BfvStreaming, ATailHidesBehindTheWideSteps) {
    const Shape shape = ordinary_shape();
    const BatchPlan whole = samples::plan_of({4096, 4096, 2048, 16, 2, 2, 2}, 8);
    const BatchPlan plan = plan_for_a_line(shape, whole, UINT64_MAX);
    EXPECT_EQ(plan.running, whole.running);
    EXPECT_LT(seconds_on_line(shape, plan, {}), 0.75 * seconds_on_line(shape, whole, {}));
}

TEST(BfvStreaming, NoCutIsMadeUnderFullLanesOrBeyondTheServersMemory) {
    const Shape shape = ordinary_shape();
    EXPECT_THAT(plan_for_a_line(shape, samples::plan_of({4096}, 40), UINT64_MAX).cuts, IsEmpty());
    const BatchPlan plan = samples::plan_of({4096, 4096, 16, 2}, 8);
    EXPECT_THAT(plan_for_a_line(shape, plan, UINT64_MAX).cuts, ::testing::Not(IsEmpty()));
    EXPECT_THAT(plan_for_a_line(shape, plan, memory_bytes(shape, plan)).cuts, IsEmpty());
}

// If this changes, two builds cannot talk: raise the protocol's version.
TEST(BfvStreaming, TheOrderOfBeatsIsFrozen) {
    Shape shape = ordinary_shape();
    shape.referee_states = 64;
    Timetable timetable(shape, streamed(samples::plan_of({4096, 1024, 16, 2}, 30), {16, 1024}));
    Sha256 hash;
    while (const std::optional<Beat> beat = timetable.next()) {
        hash.add(fmt::format("{} {} {} {}\n", beat->strand, beat->request_bytes(), beat->reply_bytes(),
                             beat->replies_needed));
    }
    EXPECT_EQ(hash.finish(), "2382b59c3d7bdbac3c3615c4557efa6b2789df82887ef3a3025667de063d2ab6");
}

}  // namespace
}  // namespace blindfit::bfv
