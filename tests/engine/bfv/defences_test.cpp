// What a curious log owner can see. Each measurement runs twice: as built, and with the defence's randomness zeroed.

#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "core/wipe.hpp"
#include "engine/bfv/common/estimate.hpp"
#include "engine/bfv/common/security.hpp"
#include "engine/bfv/curious.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/bfv/model_owner/sanitiser.hpp"
#include "engine/bfv/samples.hpp"
#include "engine/clear/clear_engine.hpp"
#include "engine/model_owner/engines.hpp"
#include "program/reads.hpp"
#include "ring/products.hpp"
#include "support/errors.hpp"
#include "support/fork.hpp"
#include "support/traces.hpp"

namespace blindfit::bfv {

std::atomic<Removed> removed_defence = Removed::nothing;

using Words = std::span<std::uint64_t>;
void real_draw_words(Words) asm("__real__ZN8blindfit3bfv10draw_wordsESt4spanImLm18446744073709551615EE");
void real_draw_plain(Words) asm("__real__ZN8blindfit3bfv10draw_plainESt4spanImLm18446744073709551615EE");
void wrap_draw_words(Words) asm("__wrap__ZN8blindfit3bfv10draw_wordsESt4spanImLm18446744073709551615EE");
void wrap_draw_plain(Words) asm("__wrap__ZN8blindfit3bfv10draw_plainESt4spanImLm18446744073709551615EE");

testing::Traces* noted_draws = nullptr;

void note_draw(Words words) {
    if (noted_draws != nullptr) {
        noted_draws->note(std::as_bytes(words.last(8)));
    }
}

void wrap_draw_words(Words words) {
    removed_defence == Removed::flooding ? std::fill(words.begin(), words.end(), 0) : real_draw_words(words);
    note_draw(words);
}

void wrap_draw_plain(Words values) {
    removed_defence == Removed::masks ? std::fill(values.begin(), values.end(), 0) : real_draw_plain(values);
    note_draw(values);
}

namespace {

/// With an output for each step too, and padded with a dummy lookup in each round.
Program padded_repeats() {
    Program program = samples::repeats_program();
    program.outputs.push_back({"each", OutputKind::per_step, {0, 1}, {}});
    program.step.outputs.push_back(program.step.outputs.front());
    program.closing.outputs.emplace_back(0);
    Shape shape = shape_of(program);
    for (std::vector<int>& round : shape.step) {
        round.insert(round.begin(), 1);
    }
    return pad_to_shape(program, shape);
}

struct Kind {
    Program (*program)();
    std::vector<std::uint32_t> lanes;
    std::vector<std::uint32_t> cuts;  ///< With any, the batch is streamed too.
};

/// Packed or not, in one slice or in many, of one pass or two, with rounds that pass, and with digits.
std::vector<Kind> transcript_kinds() {
    return {{padded_repeats, {128, 32}},           {padded_repeats, {4096}},
            {padded_repeats, {1024, 16, 1}, {16}}, {samples::look_ahead_program, {128, 32}},
            {samples::look_ahead_program, {4096}}, {samples::look_ahead_program, {256, 8}, {8}},
            {samples::passing_program, {4096}},    {samples::passing_program, {512, 64, 2}},
            {samples::balance_program, {4096}},    {samples::balance_program, {256, 16}}};
}

/// The downloads of a whole batch, of one trace many times over.
struct Transcript : CuriousKey {
    Transcript(Removed removed, const Kind& kind) {
        const Program program = kind.program();
        const Shape shape = shape_of(program);
        const BatchPlan plan = samples::plan_of(kind.lanes, kind.lanes.size() == 1 ? 6 : 2);
        const Batch batch{{plan.lanes, plan.running, !kind.cuts.empty(), kind.cuts},
                          std::vector<Lane>(kind.lanes.front(),
                                            program.activities() == 2 ? Lane{{0, 0, 1, 0}} : Lane{{0, 0, 1, 2, 2, 2}})};
        removed_defence = removed;
        {
            ModelOwner model_owner(program, batch.plan);
            LogOwner session(shape, batch, key);
            for (Timetable timetable(shape, batch.plan); const std::optional<Beat> beat = timetable.next();) {
                const Bytes reply = model_owner.reply(session.next_request());
                const Layout& layout = beat->piece.layout;
                const std::size_t each = download_bytes(layout.size);
                for (std::size_t i = 0; i < beat->piece.downloads; ++i) {
                    read_download(ByteView(reply).subspan(header_bytes + i * each, each), layout.size,
                                  downloads.emplace_back());
                    layouts.push_back(layout);
                }
                session.take_reply(reply);
            }
            EXPECT_EQ(session.result().lanes, run_in_clear(program, batch, {}).lanes);
        }
        removed_defence = Removed::nothing;
    }

    std::vector<Download> downloads;
    std::vector<Layout> layouts;  ///< For each download.
};

/// The share of these that look uniform, for each layout: the slots, their differences from the download before, and
/// the sums over the blocks, which are the values that the log owner goes on with.
double share_that_looks_uniform(const Transcript& transcript) {
    std::map<std::pair<std::uint32_t, int>, std::vector<std::uint64_t>> pools;
    std::vector<bool> verdicts;
    ring::Residues before{};
    for (std::size_t i = 0; i < transcript.downloads.size(); ++i) {
        const Layout& layout = transcript.layouts[i];
        ring::Residues slots = transcript.message_of(transcript.downloads[i]);
        layout.decode(slots);
        for (std::size_t slot = 0; slot < layout.size; ++slot) {
            pools[{layout.lanes, 0}].push_back(slots[slot]);
            pools[{layout.lanes, 1}].push_back((slots[slot] + plain_modulus - before[slot]) % plain_modulus);
        }
        for (std::size_t group = 0; group < layout.groups; ++group) {
            std::ranges::copy(layout.sum_of_blocks(slots, group), std::back_inserter(pools[{layout.lanes, 2}]));
        }
        before = slots;
        // A download of a small slice has too few values to be judged alone.
        for (auto& [kind, pool] : pools) {
            if (pool.size() >= 128) {
                verdicts.push_back(looks_uniform(std::exchange(pool, {})));
            }
        }
    }
    return static_cast<double>(std::ranges::count(verdicts, true)) / static_cast<double>(verdicts.size());
}

TEST(BfvDefences, TheTranscriptsCoverEveryKindOfLayout) {
    std::set<std::tuple<bool, bool, bool>> seen;
    for (const Kind& kind : transcript_kinds()) {
        for (const std::uint32_t lanes : kind.lanes) {
            const Layout layout = choose_layout(shape_of(kind.program()), lanes);
            seen.emplace(layout.stride() > 1, layout.groups > 1, layout.blocks > 1);
        }
    }
    for (const auto& wanted : {std::tuple(false, false, false), std::tuple(true, false, false),
                               std::tuple(true, true, false), std::tuple(true, true, true)}) {
        EXPECT_TRUE(seen.contains(wanted)) << ::testing::PrintToString(wanted);
    }
}

// The last download holds the tally, so this also shows that no partial sum of a result is seen.
TEST(BfvDefences, EverythingThatTheLogOwnerDecryptsIsUniform) {
    for (const Kind& kind : transcript_kinds()) {
        EXPECT_EQ(share_that_looks_uniform(Transcript(Removed::nothing, kind)), 1);
        EXPECT_EQ(share_that_looks_uniform(Transcript(Removed::masks, kind)), 0);
    }
}

TEST(BfvDefences, EveryDownloadIsFlooded) {
    for (const Removed removed : {Removed::nothing, Removed::flooding}) {
        for (const Kind& kind : transcript_kinds()) {
            const Transcript transcript(removed, kind);
            const double expected = expected_noise(removed);
            std::vector<double> noise;
            for (std::size_t i = 0; i < transcript.downloads.size(); ++i) {
                std::ranges::copy(transcript.noise_of(transcript.downloads[i], transcript.layouts[i]),
                                  std::back_inserter(noise));
                if (noise.size() >= 256) {  // Six standard errors, and the spread of the key's size.
                    const double margin = 0.03 + 6 / std::sqrt(2.0 * static_cast<double>(noise.size()));
                    EXPECT_NEAR(deviation_of(std::exchange(noise, {})) / expected, 1, margin);
                }
            }
        }
    }
}

TEST(BfvDefences, ProgramsOfOneDeclaredShapeTakeTheSameWork) {
    std::mt19937 random(5);
    Program wired = samples::repeats_program();
    Program unwired = wired;
    for (Round& round : unwired.step.rounds) {
        std::ranges::for_each(round, [](Lookup& lookup) { lookup.input = 0; });
    }
    const auto work_of = [](const Program& program, const Batch& batch) {
        ModelOwner model_owner(program, batch.plan);
        const auto exchange = [&](const Bytes& request) { return model_owner.reply(request); };
        EXPECT_EQ(samples::run_batch(shape_of(program), batch, exchange).lanes, run_in_clear(program, batch, {}).lanes);
        return model_owner.products();
    };
    const Shape shape = shape_of(wired);
    for (const std::uint32_t lanes : {4096U, 64U}) {
        const Batch batch = samples::random_batch(random, samples::plan_of({lanes}, 3), 3);
        EXPECT_NE(work_of(wired, batch), work_of(unwired, batch));
        EXPECT_EQ(work_of(pad_to_shape(wired, shape), batch), work_of(pad_to_shape(unwired, shape), batch));
    }
    Shape tight = shape;
    tight.reads = pad_to_shape(unwired, shape).steady_reads;
    tight.reads->round = 1;
    testing::error_of(ErrorCode::invalid_model, [&] { return pad_to_shape(wired, tight); });
}

TEST(BfvDefences, DigitsUnderADeclaredShapeTakeTheSameWorkInLongBatchesToo) {
    const Program wired = samples::balance_program();
    Program unwired = wired;
    for (Round& round : unwired.step.rounds) {
        std::ranges::for_each(round, [](Lookup& lookup) { lookup.input = 0; });
    }
    Shape shape = shape_of(wired);
    shape.reach = max_shape_reach;  // As many items as 2,000 steps take.
    shape.reads = most_reads(wired);
    const Batch batch{samples::plan_of({64}, 3), {}};
    const auto work_of = [&](const Program& program) {
        ModelOwner model_owner(program, batch.plan);
        const auto exchange = [&](const Bytes& request) { return model_owner.reply(request); };
        static_cast<void>(samples::run_batch(shape_of(program), batch, exchange));
        return model_owner.products();
    };
    EXPECT_NE(work_of(wired), work_of(unwired));
    EXPECT_EQ(work_of(pad_to_shape(wired, shape)), work_of(pad_to_shape(unwired, shape)));
}

// Switching down hides the flood's low bits from the test above, but they are the ones that cover the net's noise.
TEST(BfvDefences, TheFloodIsRandomInEveryBit) {
    const auto flood = std::make_unique<ring::WideIntegers>();
    draw_flood(*flood);
    std::vector<double> values;
    std::array<int, flood_draw_bits> ones{};
    for (std::size_t i = 0; i < ring::degree; ++i) {
        const auto value = static_cast<__int128_t>(flood->high[i]) * (__int128_t{1} << ring::limb_bits) +
                           static_cast<__int128_t>(flood->low[i]);
        values.push_back(static_cast<double>(value));
        ASSERT_LE(std::abs(values.back()), 0x1p90);
        for (unsigned bit = 0; bit < flood_draw_bits; ++bit) {
            ones[bit] += static_cast<int>(value >> bit & 1);
        }
    }
    EXPECT_NEAR(deviation_of(values) / (0x1p89 * std::sqrt(4.0 / 12)), 1, 0.08);
    for (const int count : ones) {
        EXPECT_NEAR(count, 2048, 7.5 * 32);
    }
}

// Without a fresh encryption of zero, the second polynomial would be a function of the request and the net alone.
TEST(BfvDefences, OneRequestGetsUnrelatedReplies) {
    const auto program = std::make_shared<Program>(samples::repeats_program());
    const Shape shape = shape_of(*program);
    const Batch batch{samples::plan_of({1}, 1), {}};
    const SecretKey key;
    const Bytes request = LogOwner(shape, batch, key).next_request();
    std::vector<Download> replies(2);
    for (Download& download : replies) {
        const Bytes reply = ModelOwner(*program, batch.plan).reply(request);
        const std::size_t slots = choose_layout(shape, 1).size;
        read_download(ByteView(reply).subspan(header_bytes, download_bytes(slots)), slots, download);
    }
    Row differences;
    for (std::size_t i = 0; i < ring::degree; ++i) {
        differences.push_back((replies[0].c1[i] + ring::primes[0] - replies[1].c1[i]) % ring::primes[0] >> 20);
    }
    EXPECT_TRUE(looks_uniform(differences));
}

// Only shares open a value, and the model owner sends none but those of the forward pass's outputs.
TEST(BfvDefences, KeptValuesAreNeverOpened) {
    const Program program = samples::look_ahead_program();
    const Shape shape = shape_of(program);
    const Batch batch{samples::plan_of({64, 8}, 2), {}};
    const SecretKey key;
    ModelOwner model_owner(program, batch.plan);
    LogOwner log_owner(shape, batch, key);
    std::vector<std::size_t> shares;
    for (Timetable timetable(shape, batch.plan); const std::optional<Beat> beat = timetable.next();) {
        const Bytes reply = model_owner.reply(log_owner.next_request());
        log_owner.take_reply(reply);
        EXPECT_EQ(model_owner.discloses(), log_owner.finished());
        shares.push_back((reply.size() - header_bytes - beat->piece.bytes_down()) / share_bytes);
    }
    EXPECT_EQ(shares.back(), 8 * 64 + 2 * 8);  // The one output, for each running lane of each step.
    EXPECT_EQ(std::accumulate(shares.begin(), shares.end(), std::size_t{0}), shares.back());
}

TEST(BfvDefences, AForkedChildDoesNotRepeatItsParentsDraws) {
    const auto draw = [] {
        std::array<std::uint64_t, 4> words{};
        draw_words(words);
        return words;
    };
    draw();
    const auto theirs = testing::in_a_child(draw);
    EXPECT_NE(draw(), theirs);
}

TEST(BfvDefences, NoMaskOrNoiseOutlivesItsBatch) {
    if (!testing::Traces::can_search()) {
        GTEST_SKIP() << "this process cannot search its memory";
    }
    const Program program = samples::passing_program();
    const Shape shape = shape_of(program);
    const Batch batch{samples::plan_of({4096, 8}, 1), {}};
    testing::Traces draws;
    noted_draws = &draws;
    {
        ModelOwner model_owner(program, batch.plan);
        const SecretKey key;
        LogOwner log_owner(shape, batch, key);
        SecretVector<std::uint64_t> held(64);  // The search must find a draw that is still in use.
        draw_plain(held);
        EXPECT_TRUE(draws.any_in_memory());
        static_cast<void>(log_owner.run([&](const Bytes& request) { return model_owner.reply(request); }));
    }
    noted_draws = nullptr;
    EXPECT_FALSE(draws.any_in_memory());
}

TEST(BfvDefences, NeitherRowsNorTheLibraryLeaveADecryptedMessageBehind) {
    if (!testing::Traces::can_search()) {
        GTEST_SKIP() << "this process cannot search its memory";
    }
    testing::Traces traces;
    {
        const auto download = std::make_unique<Download>();
        draw_plain(download->c1);
        const auto message = std::make_unique<ring::Residues>();
        SecretKey().decrypt(*download, *message);
        const Row row(message->begin(), message->end());
        traces.note(std::as_bytes(std::span(*message).subspan(2048, 8)));
        traces.note(std::as_bytes(RowView(row).subspan(2048, 16)));
        wipe(message.get(), sizeof *message);
        EXPECT_TRUE(traces.any_in_memory());
    }
    forget_thread_secrets();
    EXPECT_FALSE(traces.any_in_memory());
}

Shape large_shape(std::size_t activities, std::size_t rounds, std::size_t lookups, int degree) {
    const RoundDegrees degrees(rounds, std::vector<int>(lookups, degree));
    return {activities, degrees, degrees, std::vector<Output>(4, {"tally", OutputKind::tally, {0, 1000}, {0, 1000}})};
}

double bits_of(const Shape& shape, const BatchPlan& plan) {
    return statistical_security_bits(workload_of(shape, plan));
}

TEST(BfvDefences, LongTracesOnLargeNetsKeepFortyBits) {
    const double bits = bits_of(large_shape(500, 100, 20, 5), samples::plan_of({4096}, 2000));
    EXPECT_GT(bits, min_statistical_security_bits);
    // By hand: 4.0 million downloads, of 3 * 10,501 products, of 4096^2 * 2^30 * 10.25 in squared noise.
    EXPECT_NEAR(bits, 89 - std::log2(4.0e6 * 3 * 10501 * 0x1p54 * 10.25) / 2, 0.01);
}

TEST(BfvDefences, WithSlicesTheBoundCountsOnlyTheCoefficientsThatAreSeen) {
    const Shape shape{1, {{1}}, {{1}}, {{"each", OutputKind::per_step, {0, 1}, {}}}};
    const BatchPlan plan = samples::plan_of({1}, 1000);
    ASSERT_EQ(choose_layout(shape, 1).size, 16);
    // By hand: 1,002 downloads, of 3 * 3 products, of 16^2 * 2^30 * 10.25; and their covers, counted in the whole ring.
    const double covers = 4096 * (2 * 4096 * 100.0 + 11);
    EXPECT_NEAR(bits_of(shape, plan), 89 - std::log2(1002 * (9 * 0x1p38 * 10.25 + covers)) / 2, 0.01);
}

TEST(BfvDefences, TheBoundCountsBothPasses) {
    const BatchPlan plan = samples::plan_of({4096}, 2000);
    Shape shape = large_shape(500, 100, 20, 5);
    const double one_pass = bits_of(shape, plan);
    shape.backward = shape.step;
    shape.kept = 1;
    EXPECT_NEAR(bits_of(shape, plan), one_pass - 0.5, 0.01);  // Twice the noise's variance.
    shape.backward = large_shape(2, 10, 2000, 5).step;
    EXPECT_TRUE(estimate(shape, plan).why_unsafe);
}

TEST(BfvDefences, TheBoundAndTheMemoryEstimateCountTheDigitsOfTheWholeBatch) {
    Shape digits = large_shape(500, 1, 1000, by_digits);
    digits.reach = 16;
    const auto bytes = model_owner_engine(EngineKind::bfv).memory_bytes;
    // By hand: runs of up to 26 take the bases 3, 3 and 3, and those of up to 2,049 the bases 13, 13 and 13.
    for (const auto& [steps, items] : {std::pair(8, 6), std::pair(2000, 36)}) {
        const BatchPlan plan = samples::plan_of({4096}, steps);
        EXPECT_EQ(bits_of(digits, plan), bits_of(large_shape(500, 1, 1000, items), plan));
        EXPECT_EQ(bytes(digits, plan), bytes(large_shape(500, 1, 1000, items), plan));
    }
}

TEST(BfvDefences, TheBoundCountsAReferee) {
    Shape shape = large_shape(2000, 1, 1, 1);
    const BatchPlan plan = samples::plan_of({4096}, 1000);
    const double alone = bits_of(shape, plan);
    shape.referee_states = max_walk_states;
    const double walk = bits_of(referee_shape(shape), plan);
    EXPECT_NEAR(bits_of(shape, plan), -std::log2(std::exp2(-2 * alone) + std::exp2(-2 * walk)) / 2, 1e-6);
    EXPECT_LT(bits_of(shape, plan), std::min(alone, walk));
}

TEST(BfvDefences, TheMemoryEstimateCountsTheBackwardPassAndWhatItKeeps) {
    const BatchPlan plan = samples::plan_of({4096}, 1000);
    const auto bytes = model_owner_engine(EngineKind::bfv).memory_bytes;
    Shape shape = large_shape(2, 1, 1, 1);
    const std::size_t one_pass = bytes(shape, plan);
    shape.kept = 50;
    EXPECT_GT(bytes(shape, plan), one_pass + shape.kept * 4096 * 1000 * sizeof(std::uint32_t));
    const std::size_t with_kept = bytes(shape, plan);
    shape.backward = {std::vector(100, 10)};
    EXPECT_GT(bytes(shape, plan), with_kept + 2 * 990 * sizeof(ring::Operand));
}

TEST(BfvDefences, BothPartiesRefuseABatchThatCouldBetrayTheNet) {
    const Shape shape = large_shape(2, 10, 2000, 5);
    const BatchPlan plan = samples::plan_of({4096}, 2000);
    const Exchange unused = [](const Bytes&) {
        ADD_FAILURE() << "a request was sent";
        return Bytes();
    };
    const std::string message = testing::error_of(ErrorCode::limit_exceeded, [&] {
        return bfv::samples::run_batch(shape, {plan, {}}, unused);
    });
    EXPECT_NE(message.find("40 are required"), std::string::npos) << message;

    Program program = samples::counting_program(1);
    program = pad_to_shape(program, {2, shape.step, shape.closing, program.outputs});
    testing::error_of(ErrorCode::limit_exceeded, [&] { return ModelOwner(program, plan); });
}

}  // namespace
}  // namespace blindfit::bfv
