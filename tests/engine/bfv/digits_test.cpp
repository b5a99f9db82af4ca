#include "engine/bfv/common/digits.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "engine/bfv/common/estimate.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/bfv/samples.hpp"
#include "engine/clear/clear_engine.hpp"
#include "support/effort.hpp"
#include "support/errors.hpp"

namespace blindfit::bfv {
namespace {

/// The least distance on the circle of t between two numbers whose items are all alike.
std::size_t least_distance_of_a_colour(const Digits& digits) {
    Row numbers(plain_modulus);
    std::iota(numbers.begin(), numbers.end(), 0);
    std::array<std::uint32_t, digit_count> sent{};
    for (std::size_t item = 0; item < digits.items(); ++item) {
        ++sent.at(digits.item(item).digit);
    }
    std::vector<std::uint32_t> colours(plain_modulus);
    for (std::size_t digit = 0; digit < digit_count; ++digit) {
        const Row values = digits.digit_of(numbers, digit);
        EXPECT_LE(std::ranges::max(values), sent.at(digit));
        std::ranges::transform(colours, values, colours.begin(),
                               [&](std::uint32_t sum, std::uint32_t own) { return sum * (sent.at(digit) + 1) + own; });
    }
    std::size_t least = plain_modulus;
    std::vector<std::size_t> last_seen(plain_modulus);
    for (std::size_t at = 1; at <= 2 * std::size_t{plain_modulus}; ++at) {
        const std::size_t before = std::exchange(last_seen[colours[at % plain_modulus]], at);
        least = before == 0 ? least : std::min(least, at - before);
    }
    return least;
}

// The digits depend on the distance only through the number of runs, so the largest for each number stands for all.
TEST(BfvDigits, NumbersWithinTheReachDifferInColourAlsoAcrossTheWrap) {
    constexpr std::size_t most = max_steps + max_shape_reach;
    for (std::size_t farthest = 1, found = 0; farthest <= most; ++farthest) {
        const bool is_largest = farthest == most || plain_modulus / (farthest + 1) != plain_modulus / (farthest + 2);
        if (is_largest && found++ % testing::effort(16, 1) == 0) {
            ASSERT_GT(least_distance_of_a_colour(Digits(farthest)), farthest);
        }
    }
}

TEST(BfvDigits, EqualTheClearEngineAtEveryLaneCountAndAtTheEdgeOfTheReach) {
    std::mt19937 random(3);
    for (std::uint32_t lanes = 1; lanes <= max_lanes; lanes *= 2) {
        Program program = samples::balance_program();
        program.reach = 2;
        const BatchPlan plan = samples::plan_of({lanes, std::max(lanes / 4, 1U)}, 3);
        Batch batch = samples::random_batch(random, plan, 2);
        batch.lanes[0].events.assign(plan.steps(), 0);
        const BatchResult encrypted = samples::run_encrypted(program, batch);
        EXPECT_EQ(encrypted.lanes, run_in_clear(program, batch, {}).lanes) << lanes;
        EXPECT_EQ(encrypted.traffic, estimate(shape_of(program), plan).traffic);
    }
}

TEST(BfvDigits, TheClearEngineRefusesAValueBeyondTheReach) {
    Program program = samples::balance_program();
    program.reach = 1;
    testing::error_of(ErrorCode::internal, [&] { return run_in_clear(program, {{1, {1, 1}}, {{{0, 0}}}}, {}); });
}

TEST(BfvReferee, AddsNoRoundAndGivesNoResultBeforeTheLastReply) {
    std::mt19937 random(4);
    const Program program = samples::refereed_program(random);
    const Shape shape = shape_of(program);
    const Batch batch = samples::random_batch(random, samples::plan_of({64, 8}, 2), 3);
    const SecretKey key;
    ModelOwner model_owner(program, batch.plan);
    LogOwner log_owner(shape, batch, key);
    while (!log_owner.finished()) {
        const Bytes request = log_owner.next_request();
        EXPECT_EQ(request.size(), model_owner.next_request_bytes());
        log_owner.take_reply(model_owner.reply(request));
        EXPECT_EQ(model_owner.discloses(), log_owner.finished());
    }
    const BatchResult result = log_owner.result();
    EXPECT_EQ(result.lanes, run_in_clear(program, batch, {}).lanes);
    EXPECT_EQ(result.traffic, estimate(shape, batch.plan).traffic);
    EXPECT_EQ(result.traffic.rounds, estimate(circuits_of(shape), batch.plan).traffic.rounds);
}

}  // namespace
}  // namespace blindfit::bfv
