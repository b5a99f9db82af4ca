// What a curious log owner can see. Each measurement runs twice: as built, and with the defence's randomness zeroed.

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <numeric>

#include "engine/bfv/common/security.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/bfv/model_owner/sanitiser.hpp"
#include "engine/bfv/samples.hpp"
#include "engine/clear/clear_engine.hpp"
#include "engine/model_owner/engines.hpp"
#include "support/errors.hpp"

namespace blindfit::bfv {

enum class Removed { nothing, masks, flooding };
std::atomic<Removed> removed_defence = Removed::nothing;

using Words = std::span<std::uint64_t>;
void real_draw_words(Words) asm("__real__ZN8blindfit3bfv10draw_wordsESt4spanImLm18446744073709551615EE");
void real_draw_plain(Words) asm("__real__ZN8blindfit3bfv10draw_plainESt4spanImLm18446744073709551615EE");
void wrap_draw_words(Words) asm("__wrap__ZN8blindfit3bfv10draw_wordsESt4spanImLm18446744073709551615EE");
void wrap_draw_plain(Words) asm("__wrap__ZN8blindfit3bfv10draw_plainESt4spanImLm18446744073709551615EE");

void wrap_draw_words(Words words) {
    removed_defence == Removed::flooding ? std::fill(words.begin(), words.end(), 0) : real_draw_words(words);
}

void wrap_draw_plain(Words values) {
    removed_defence == Removed::masks ? std::fill(values.begin(), values.end(), 0) : real_draw_plain(values);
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

/// A whole batch of one trace many times over, and everything that came down. Its messages are packed, in two layouts,
/// or else it has all 4,096 lanes.
struct Transcript {
    Transcript(Removed removed, bool packed, bool two_passes = false) {
        const auto program = std::make_shared<Program>(two_passes ? samples::look_ahead_program() : padded_repeats());
        const Shape shape = shape_of(*program);
        Batch batch{packed ? samples::plan_of({128, 32}, 2) : samples::plan_of({4096}, 6),
                    std::vector<Lane>(128, two_passes ? Lane{{0, 0, 1, 0}} : Lane{{0, 0, 1, 2, 2, 2}})};
        const LaneOutputs expected = two_passes ? LaneOutputs{{1, 0, 1, 2}} : LaneOutputs{{3}, {0, 1, 0, 0, 1, 1}};
        removed_defence = removed;
        {
            ModelOwner model_owner(*program, batch.plan);
            LogOwner session(shape, batch, key);
            while (const std::optional<Turn> turn = session.turn()) {
                EXPECT_EQ(turn->layout.groups * turn->layout.blocks > 1, packed);
                EXPECT_TRUE(!packed || two_passes || (turn->layout.groups > 1 && turn->layout.blocks > 1));
                const Bytes reply = model_owner.reply(session.next_request());
                for (std::size_t i = 0; i < turn->downloads; ++i) {
                    read_download(ByteView(reply).subspan(header_bytes + i * download_bytes, download_bytes),
                                  downloads.emplace_back());
                    turns.push_back(*turn);
                }
                session.take_reply(reply);
            }
            EXPECT_EQ(session.result().lanes, std::vector<LaneOutputs>(128, expected));
        }
        removed_defence = Removed::nothing;
    }

    [[nodiscard]] ring::Residues slots_of(Download download) const {
        ring::Residues slots;
        key.decrypt(download, slots);
        return slots;
    }

    /// Finds by bisection how much can be added to each coefficient before it decrypts to something else.
    [[nodiscard]] std::vector<double> noise_of(const Download& download) const {
        const auto message_with = [&](const std::vector<std::uint64_t>& addends) {
            Download moved = download;
            for (std::size_t i = 0; i < ring::degree; ++i) {
                moved.c0[i] = (moved.c0[i] + addends[i]) % ring::primes[0];
            }
            ring::Residues message = slots_of(moved);
            ring::inverse(ring::plain_index, message);
            return message;
        };
        std::vector<std::uint64_t> room(ring::degree);
        const ring::Residues message = message_with(room);
        for (std::uint64_t bit = 1 << 19; bit >= 1 << 8; bit /= 2) {
            std::ranges::for_each(room, [&](std::uint64_t& addend) { addend += bit; });
            const ring::Residues moved = message_with(room);
            for (std::size_t i = 0; i < ring::degree; ++i) {
                room[i] -= moved[i] == message[i] ? 0 : bit;
            }
        }
        std::vector<double> noise(ring::degree);
        std::ranges::transform(room, noise.begin(),
                               [](std::uint64_t left) { return 0x1p19 - static_cast<double>(left); });
        return noise;
    }

    SecretKey key;
    std::vector<Download> downloads;
    std::vector<Turn> turns;  ///< For each download.
};

/// Chi-squared tests on the high and on the low bits, with 15 degrees of freedom. Uniform values fail about once in
/// 10^10.
template <typename Values>
bool looks_uniform(const Values& values) {
    std::array<std::array<double, 16>, 2> counts{};
    for (const auto value : values) {
        ++counts[0][value * 16 / plain_modulus];
        ++counts[1][value % 16];
    }
    const double expected = static_cast<double>(values.size()) / 16;
    return std::ranges::all_of(counts, [&](const auto& bins) {
        const auto add = [&](double sum, double count) {
            return sum + (count - expected) * (count - expected) / expected;
        };
        return std::accumulate(bins.begin(), bins.end(), 0.0, add) < 92;
    });
}

/// The share of these that look uniform: each download's slots, their differences from the download before, and the
/// sums over its blocks, which are the values that the log owner goes on with.
double share_that_looks_uniform(const Transcript& transcript) {
    std::vector<bool> verdicts;
    ring::Residues before = transcript.slots_of(transcript.downloads.back());
    for (std::size_t i = 0; i < transcript.downloads.size(); ++i) {
        const ring::Residues slots = transcript.slots_of(transcript.downloads[i]);
        std::ranges::transform(slots, before, before.begin(),
                               [](auto a, auto b) { return (a + plain_modulus - b) % plain_modulus; });
        verdicts.insert(verdicts.end(), {looks_uniform(slots), looks_uniform(before)});
        before = slots;
        const Layout& layout = transcript.turns[i].layout;
        for (std::size_t group = 0; layout.lanes == 128 && group < layout.groups; ++group) {
            verdicts.push_back(looks_uniform(layout.sum_of_blocks(slots, group)));
        }
    }
    return static_cast<double>(std::ranges::count(verdicts, true)) / static_cast<double>(verdicts.size());
}

double deviation_of(const std::vector<double>& values) {
    const auto count = static_cast<double>(values.size());
    const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
    return std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) / count - mean * mean);
}

/// Packed or not, and of one pass or two.
constexpr std::array<std::pair<bool, bool>, 4> transcript_kinds{
    {{true, false}, {false, false}, {true, true}, {false, true}}};

// The last download holds the tally, so this also shows that no partial sum of a result is seen.
TEST(BfvDefences, EverythingThatTheLogOwnerDecryptsIsUniform) {
    for (const auto& [packed, two_passes] : transcript_kinds) {
        EXPECT_EQ(share_that_looks_uniform(Transcript(Removed::nothing, packed, two_passes)), 1);
        EXPECT_EQ(share_that_looks_uniform(Transcript(Removed::masks, packed, two_passes)), 0);
    }
}

TEST(BfvDefences, EveryDownloadIsFlooded) {
    // Four draws of width 2^89, divided by two primes; and the low bits dropped from each polynomial.
    const double flood = 0x1p17 * std::sqrt(4.0 / 12);
    const double rounding = std::hypot(0x1p16, 0x1p8 * std::sqrt(4096 * 10.0)) / std::sqrt(12);
    for (const Removed removed : {Removed::nothing, Removed::flooding}) {
        for (const auto& [packed, two_passes] : transcript_kinds) {
            const Transcript transcript(removed, packed, two_passes);
            const double expected = removed == Removed::nothing ? std::hypot(flood, rounding) : rounding;
            for (const Download& download : transcript.downloads) {
                EXPECT_NEAR(deviation_of(transcript.noise_of(download)) / expected, 1, 0.09);
            }
        }
    }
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
        read_download(ByteView(reply).subspan(header_bytes, download_bytes), download);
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
    while (const std::optional<Turn> turn = log_owner.turn()) {
        const bool discloses = model_owner.next_reply_is_last();
        const Bytes reply = model_owner.reply(log_owner.next_request());
        log_owner.take_reply(reply);
        EXPECT_EQ(discloses, log_owner.finished());
        shares.push_back((reply.size() - header_bytes - turn->downloads * download_bytes) / share_bytes);
    }
    EXPECT_EQ(shares.back(), 8 * 64 + 2 * 8);  // The one output, for each running lane of each step.
    EXPECT_EQ(std::accumulate(shares.begin(), shares.end(), std::size_t{0}), shares.back());
}

TEST(BfvDefences, AForkedChildDoesNotRepeatItsParentsDraws) {
    std::array<std::uint64_t, 4> ours{};
    std::array<std::uint64_t, 4> theirs{};
    draw_words(ours);
    std::array<int, 2> ends{};
    ASSERT_EQ(pipe(ends.data()), 0);
    const pid_t child = fork();
    ASSERT_GE(child, 0);
    draw_words(ours);
    if (child == 0) {
        _exit(write(ends[1], ours.data(), sizeof ours) == sizeof ours ? 0 : 1);
    }
    close(ends[1]);
    EXPECT_EQ(read(ends[0], theirs.data(), sizeof theirs), sizeof theirs);
    close(ends[0]);
    waitpid(child, nullptr, 0);
    EXPECT_NE(ours, theirs);
}

Shape large_shape(std::size_t activities, std::size_t rounds, std::size_t lookups, int degree) {
    const RoundDegrees degrees(rounds, std::vector<int>(lookups, degree));
    return {activities, degrees, degrees, std::vector<Output>(4, {"tally", OutputKind::tally, {0, 1000}, {0, 1000}})};
}

TEST(BfvDefences, LongTracesOnLargeNetsKeepFortyBits) {
    const double bits = statistical_security_bits(large_shape(500, 100, 20, 5), samples::plan_of({4096}, 2000));
    EXPECT_GT(bits, min_statistical_security_bits);
    // By hand: 4.0 million downloads, of 3 * 10,501 products, of 4096^2 * 2^30 * 10.25 in squared noise.
    EXPECT_NEAR(bits, 89 - std::log2(4.0e6 * 3 * 10501 * 0x1p54 * 10.25) / 2, 0.01);
}

TEST(BfvDefences, TheBoundCountsBothPasses) {
    const BatchPlan plan = samples::plan_of({4096}, 2000);
    Shape shape = large_shape(500, 100, 20, 5);
    const double one_pass = statistical_security_bits(shape, plan);
    shape.backward = shape.step;
    shape.kept = 1;
    EXPECT_NEAR(statistical_security_bits(shape, plan), one_pass - 0.5, 0.01);  // Twice the noise's variance.
    shape.backward = large_shape(2, 10, 2000, 5).step;
    testing::error_of(ErrorCode::limit_exceeded, [&] { require_statistical_security(shape, plan); });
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
    EXPECT_GT(bytes(shape, plan), with_kept + 2 * 1000 * sizeof(ring::Ciphertext));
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
