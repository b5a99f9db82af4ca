// A walk under encryption, and what a curious log owner can see of it: as built, and with each defence removed.

#include <gtest/gtest.h>

#include <map>

#include "engine/bfv/common/estimate.hpp"
#include "engine/bfv/common/security.hpp"
#include "engine/bfv/curious.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/bfv/samples.hpp"
#include "engine/clear/clear_engine.hpp"
#include "engine/model_owner/engines.hpp"
#include "support/errors.hpp"

namespace blindfit::bfv {
namespace {

/// Few lanes leave room for many blocks, so their table must be large to take several rows.
std::uint32_t states_for(std::uint32_t lanes) {
    return lanes <= 16 ? 4096 : 32;
}

Program sample_walk(std::uint32_t lanes = max_lanes) {
    std::mt19937 random(1);
    return samples::random_walk(random, states_for(lanes));
}

/// All that comes down in a batch of one trace many times over, sorted by the row that each lane asked for.
struct WalkTranscript : CuriousKey {
    /// The slots of one lane in one download.
    struct Seen {
        std::size_t step = 0;
        std::size_t lane = 0;
        std::size_t row = 0;
        std::size_t word = 0;
        std::size_t own_row = 0;
        std::vector<std::uint32_t> blocks;
        std::uint32_t sum = 0;
    };

    WalkTranscript(Removed removed, std::uint32_t lanes, std::size_t steps)
        : program(flat_walk(lanes)),
          batch{samples::plan_of({lanes}, steps),
                std::vector(lanes, Lane{std::vector<std::int32_t>(steps, no_event)})} {
        removed_defence = removed;
        {
            ModelOwner guide(program, batch.plan);
            LogOwner walker(shape, batch, key);
            std::vector<std::size_t> states(lanes);
            for (const Pick& pick : picks.all()) {
                const Bytes reply = guide.reply(walker.next_request());
                walker.take_reply(reply);
                EXPECT_EQ(guide.discloses(), picks.is_closing(pick));
                const std::size_t each = download_bytes(pick.layout.size);
                for (std::size_t i = 0, first = seen.size(); i < pick.downloads(); ++i) {
                    read_download(ByteView(reply).subspan(header_bytes + i * each, each), pick.layout.size,
                                  downloads.emplace_back());
                    note(pick, i, states);
                    for (std::size_t at = first; i + 1 == pick.downloads() && at < seen.size(); ++at) {
                        if (seen[at].row == seen[at].own_row && seen[at].word == 0) {
                            states[seen[at].lane] = seen[at].sum % shape.walk_states;
                        }
                    }
                }
                shares.insert(shares.end(), reply.begin() + header_bytes + pick.downloads() * each, reply.end());
                EXPECT_EQ(shares.empty(), !picks.is_closing(pick));
            }
            EXPECT_EQ(walker.result().lanes, run_in_clear(program, batch, {}).lanes);
        }
        removed_defence = Removed::nothing;
    }

    void note(const Pick& pick, std::size_t download, const std::vector<std::size_t>& states) {
        ring::Residues slots = message_of(downloads.back());
        pick.layout.decode(slots);
        const Row sums = pick.layout.sum_of_blocks(slots, 0);
        for (std::size_t lane = 0; lane < pick.layout.lanes; ++lane) {
            const std::size_t entry = (picks.is_closing(pick) ? 1 : shape.activities) * pick.states + states[lane];
            Seen& own = seen.emplace_back(Seen{
                pick.number, lane, download / pick.words, download % pick.words, entry / pick.columns, {}, sums[lane]});
            for (std::size_t block = 0; block < pick.layout.blocks; ++block) {
                own.blocks.push_back(slots[block * pick.layout.lanes + lane]);
            }
        }
    }

    /// The share of these that look uniform: each slot and sum of the other rows; all but the last block of the own
    /// row; and the differences between neighbouring blocks, and between neighbouring lanes, words, rows and steps.
    [[nodiscard]] double share_that_looks_uniform() const {
        std::map<std::string, std::vector<std::uint32_t>> pools;
        std::map<std::array<std::size_t, 4>, std::uint32_t> rhos;
        const auto minus = [](std::uint32_t left, std::uint32_t right) { return to_plain(std::int64_t{left} - right); };
        for (const Seen& each : seen) {
            const bool is_own = each.row == each.own_row;
            for (std::size_t block = 0; block + (is_own ? 1 : 0) < each.blocks.size(); ++block) {
                pools[is_own ? "own" : "slot"].push_back(each.blocks[block]);
                if (block > 0) {
                    pools["blocks"].push_back(minus(each.blocks[block], each.blocks[block - 1]));
                }
            }
            if (is_own) {
                continue;
            }
            pools["sum"].push_back(each.sum);
            // But for the entry, this is rho. Where two share a rho, the difference is that of their entries.
            std::uint32_t inverse = 0;
            const std::uint32_t distance = minus(each.own_row, each.row);
            ring::raise(std::span(&distance, 1), plain_modulus - 2, std::span(&inverse, 1));
            const std::array place{each.step, each.lane, each.row, each.word};
            rhos[place] = multiply_plain(each.sum, inverse);
            for (std::size_t axis = 0; axis < place.size(); ++axis) {
                std::array before = place;
                if (--before.at(axis); rhos.contains(before)) {
                    pools["rho " + std::to_string(axis)].push_back(minus(rhos[place], rhos[before]));
                }
            }
        }
        const auto uniform = std::ranges::count_if(pools, [](const auto& pool) { return looks_uniform(pool.second); });
        EXPECT_GE(pools.size(), 5);
        return static_cast<double>(uniform) / static_cast<double>(pools.size());
    }

    Program program;
    Shape shape = shape_of(program);
    Batch batch;
    Picks picks{shape, batch.plan};
    std::vector<Download> downloads;
    std::vector<Seen> seen;
    Bytes shares;

private:
    /// Every entry is 0, so that all that varies in a download is the defences'.
    static Program flat_walk(std::uint32_t lanes) {
        Program program = sample_walk(lanes);
        Walk walk = *program.walk;
        std::ranges::fill(walk.next, 0);
        std::ranges::for_each(walk.outputs, [](Walk::Table& table) { std::ranges::fill(table, 0); });
        program.walk = std::make_shared<const Walk>(walk);
        return program;
    }
};

TEST(BfvPicks, EqualTheClearResultsAtEveryLaneCountWithTheEstimatedTraffic) {
    for (std::uint32_t lanes = 1; lanes <= max_lanes; lanes *= 2) {
        std::mt19937 random(lanes);
        const Program program = samples::random_walk(random, states_for(lanes));
        const BatchPlan plan =
            lanes % 3 == 1 ? samples::plan_of({lanes}, 3) : samples::plan_of({lanes, std::max(lanes / 16, 1U)}, 2);
        const Batch batch = samples::random_batch(random, plan, program.step.inputs);
        const BatchResult encrypted = samples::run_encrypted(program, batch);
        EXPECT_EQ(encrypted.lanes, run_in_clear(program, batch, {}).lanes) << lanes;
        EXPECT_EQ(encrypted.traffic, estimate(shape_of(program), plan).traffic);
        EXPECT_EQ(encrypted.traffic.rounds, plan.steps() + 1);
    }
}

// Without the covers' masks rho is 0, and the blocks stand bare. The entries' own masks then still vary.
TEST(BfvPicks, OtherRowsAreUniformAndShareNoRandomness) {
    for (const auto& [lanes, steps] : {std::pair(2U, 30U), {8U, 8U}, {256U, 3U}, {1024U, 2U}}) {
        EXPECT_EQ(WalkTranscript(Removed::nothing, lanes, steps).share_that_looks_uniform(), 1) << lanes;
        EXPECT_LE(WalkTranscript(Removed::masks, lanes, steps).share_that_looks_uniform(), 0.5) << lanes;
    }
}

TEST(BfvPicks, OnlyTheOwnRowShowsAnEntry) {
    for (const Removed removed : {Removed::nothing, Removed::masks}) {
        const WalkTranscript transcript(removed, 64, 4);
        std::size_t others = 0;
        std::size_t in_range = 0;
        for (const auto& each : transcript.seen) {
            const bool is_entry =
                (each.sum & ~transcript.picks.form_of(transcript.picks.all()[each.step]).used_bits[each.word]) == 0;
            EXPECT_TRUE(is_entry || each.row != each.own_row);
            others += each.row != each.own_row && each.word == 0 && each.step < 4 ? 1 : 0;
            in_range += each.row != each.own_row && each.word == 0 && each.step < 4 && is_entry ? 1 : 0;
        }
        EXPECT_TRUE(removed == Removed::masks ? in_range == others : in_range < others / 20)
            << in_range << " of " << others;
    }
}

TEST(BfvPicks, TheEntryThatIsReadIsUniformInEveryBitAndFreshInEveryStep) {
    for (const Removed removed : {Removed::nothing, Removed::flooding}) {
        const WalkTranscript transcript(removed, 1024, 3);
        std::map<std::array<std::size_t, 3>, std::uint32_t> read;
        for (const auto& each : transcript.seen) {
            read[{each.step, each.word, each.lane}] |= each.row == each.own_row ? each.sum : 0;
        }
        std::map<std::array<std::size_t, 4>, int> ones;
        for (const auto& [place, value] : read) {
            const auto [step, word, lane] = place;
            const Word used = transcript.picks.form_of(transcript.picks.all()[step]).used_bits[word];
            for (std::size_t bit = 0; used >> bit != 0; ++bit) {
                ones[{step, word, bit, 0}] += static_cast<int>(value >> bit & 1U);
                ones[{step, word, bit, 1}] +=
                    static_cast<int>((value ^ (step > 0 ? read.at({step - 1, word, lane}) : 0)) >> bit & 1U);
            }
        }
        for (const auto& [place, count] : ones) {
            EXPECT_NEAR(count, removed == Removed::nothing ? 512 : 0, 7 * 16);
        }
    }
}

TEST(BfvPicks, TheLastReplyOpensTheOutputsAndNoState) {
    const WalkTranscript transcript(Removed::nothing, 64, 2);
    ASSERT_EQ(transcript.shares.size(), 3 * 2 * 64 * sizeof(Word));
    for (std::size_t step = 0; step < 2; ++step) {
        unsigned any = 0;
        for (std::size_t lane = 0; lane < 64; ++lane) {
            any |= transcript.shares[(step * 2 * 64 + lane) * sizeof(Word)];
        }
        EXPECT_EQ(any, 3U << 5U);  // Five bits of state, and then an output of two.
    }
}

TEST(BfvPicks, EveryDownloadIsFlooded) {
    for (const Removed removed : {Removed::nothing, Removed::flooding}) {
        const WalkTranscript transcript(removed, 512, 2);
        for (const Download& download : transcript.downloads) {
            EXPECT_NEAR(
                deviation_of(transcript.noise_of(download, transcript.picks.all()[0].layout)) / expected_noise(removed),
                1, 0.22);
        }
    }
}

TEST(BfvPicks, TheLogOwnerSendsTheSameSizesWhateverItDecrypts) {
    std::mt19937 random(2);
    const Shape shape = shape_of(sample_walk());
    const Batch batch = samples::random_batch(random, samples::plan_of({32, 4}, 2), shape.activities);
    Timetable timetable(shape, batch.plan);
    const auto noise = [&](const Bytes& request) {
        const Beat beat = timetable.next().value();
        EXPECT_EQ(request.size(), beat.request_bytes());
        Bytes reply = start_message({MessageKind::reply, beat.number}, beat.reply_bytes());
        std::generate(reply.begin() + header_bytes, reply.end(), std::ref(random));
        return reply;
    };
    EXPECT_EQ(samples::run_batch(shape, batch, noise).lanes.size(), batch.lanes.size());
    EXPECT_FALSE(timetable.next());
}

TEST(BfvPicks, TheNoiseBoundCountsEveryProductAndBothPartiesKeepToIt) {
    Walk walk{max_walk_states};
    Program program{
        .outputs = {{"bit", OutputKind::tally, {}, {0, 1}}}, .step = {63}, .walk = std::make_shared<Walk>(walk)};
    const BatchPlan plan = samples::plan_of({4096}, 1000);
    // By hand: after the first, each step has a product for each of 2^20 entries, of 4096^2 * 2^30 * 10.25.
    EXPECT_NEAR(statistical_security_bits(workload_of(shape_of(program), plan)),
                89 - std::log2(999 * 0x1p20 * 0x1p54 * 10.25) / 2, 0.01);

    program.step.inputs = max_shape_activities;
    program.outputs.resize(10, {"wide", OutputKind::per_step, {0, 30000}});
    const Batch batch{samples::plan_of({4096}, max_steps), {}};
    testing::error_of(ErrorCode::limit_exceeded, [&] { return samples::run_batch(shape_of(program), batch, {}); });
    testing::error_of(ErrorCode::limit_exceeded, [&] { return ModelOwner(program, batch.plan).finished(); });
}

TEST(BfvPicks, TheMemoryEstimateCountsTheUploadsTheTableAndTheShares) {
    const Shape shape{
        .activities = 1000, .outputs = {{"each", OutputKind::per_step, {0, 2}}}, .walk_states = max_walk_states};
    const BatchPlan plan = samples::plan_of({4096}, 10000);
    const Pick pick = Picks(shape, plan).all()[1];
    EXPECT_GT(model_owner_engine(EngineKind::bfv).memory_bytes(shape, plan),
              pick.uploads() * sizeof(ring::Operand) + pick.layout.bytes_up(pick.items()) +
                  pick.downloads() * download_bytes() + (pick.entries + 4096 * 10000) * sizeof(Word));
}

TEST(BfvPicks, NoMaskOutlivesItsBatch) {
    if (!testing::Traces::can_search()) {
        GTEST_SKIP() << "this process cannot search its memory";
    }
    const Program program = sample_walk();
    const Shape shape = shape_of(program);
    const Batch batch{samples::plan_of({256}, 2), {}};
    testing::Traces draws;
    noted_draws = &draws;
    {
        ModelOwner guide(program, batch.plan);
        const SecretKey key;
        static_cast<void>(LogOwner(shape, batch, key).run([&](const Bytes& request) { return guide.reply(request); }));
    }
    noted_draws = nullptr;
    EXPECT_FALSE(draws.any_in_memory());
}

}  // namespace
}  // namespace blindfit::bfv
