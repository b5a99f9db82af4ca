#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "core/sha256.hpp"
#include "engine/bfv/common/estimate.hpp"
#include "engine/bfv/common/wire.hpp"
#include "engine/bfv/log_owner/log_owner.hpp"
#include "engine/bfv/model_owner/model_owner.hpp"
#include "engine/bfv/samples.hpp"
#include "engine/clear/clear_engine.hpp"
#include "support/errors.hpp"

namespace blindfit::bfv {
namespace {

using ::testing::HasSubstr;

/// The sizes of all messages in order. `meddle` may change each reply.
std::vector<std::size_t> message_sizes(const Program& program, const Batch& batch,
                                       const std::function<void(Bytes&)>& meddle = {}) {
    ModelOwner model_owner(program, batch.plan);
    std::vector<std::size_t> sizes;
    const Exchange exchange = [&](const Bytes& request) {
        EXPECT_EQ(request.size(), model_owner.next_request_bytes());
        Bytes reply = model_owner.reply(request);
        EXPECT_EQ(model_owner.finished(), model_owner.discloses());
        if (meddle) {
            meddle(reply);
        }
        sizes.insert(sizes.end(), {request.size(), reply.size()});
        return reply;
    };
    EXPECT_EQ(bfv::samples::run_batch(shape_of(program), batch, exchange).lanes.size(), batch.lanes.size());
    EXPECT_EQ(model_owner.next_request_bytes(), 0);
    return sizes;
}

/// Each way to spoil a message's frame, and a word of the refusal.
std::vector<std::pair<Bytes, std::string>> spoilt_frames(const Bytes& message) {
    std::vector<std::pair<Bytes, std::string>> spoilt = {{{}, "no header"},
                                                         {Bytes(message.begin(), message.end() - 1), "bytes"}};
    spoilt.emplace_back(message, "bytes").first.push_back(0);
    spoilt.emplace_back(message, "no header").first[0] ^= 1;
    spoilt.emplace_back(message, "version 3").first[6] = 3;
    spoilt.emplace_back(message, "not a re").first[7] ^= 3;
    spoilt.emplace_back(message, "out of order").first[8] ^= 1;
    return spoilt;
}

TEST(BfvMessages, SizesDependOnNeitherTheLogNorTheWiring) {
    std::mt19937 random(1);
    const Program program = samples::repeats_program();
    Program unwired = program;
    for (Round& round : unwired.step.rounds) {
        std::ranges::for_each(round, [](Lookup& lookup) { lookup = {0, lookup.degree, {}}; });
    }
    unwired.state.clear();
    unwired.step.next_state.clear();
    unwired.step.outputs = {0};
    const BatchPlan plan = samples::plan_of({1024, 8}, 2);
    EXPECT_EQ(message_sizes(program, samples::random_batch(random, plan, 3)), message_sizes(unwired, {plan, {}}));
}

TEST(BfvMessages, GarbageRepliesDoNotChangeTheRequests) {
    std::mt19937 random(2);
    const Program program = samples::random_program(random);
    const Batch batch = samples::random_batch(random, samples::plan_of({128, 2}, 2), program.step.inputs);
    const std::vector<std::size_t> honest = message_sizes(program, batch);
    const std::array<std::function<std::uint8_t()>, 3> fillers = {[] { return 0; }, [] { return 255; },
                                                                  [&] { return random(); }};
    for (const auto& filler : fillers) {
        const auto meddle = [&](Bytes& reply) { std::generate(reply.begin() + header_bytes, reply.end(), filler); };
        EXPECT_EQ(message_sizes(program, batch, meddle), honest);
    }
}

TEST(BfvMessages, BadRequestsAreRefusedAndChangeNothing) {
    std::mt19937 random(3);
    const Program program = samples::repeats_program();
    const Batch batch = samples::random_batch(random, samples::plan_of({2048}, 2), 3);
    ModelOwner model_owner(program, batch.plan);
    const auto refusal = [&](const Bytes& request) {
        return testing::error_of(ErrorCode::invalid_message, [&] { return model_owner.reply(request); });
    };
    Bytes last;
    const Exchange exchange = [&](const Bytes& request) {
        for (const auto& [spoilt, word] : spoilt_frames(request)) {
            EXPECT_THAT(refusal(spoilt), HasSubstr(word));
        }
        for (const std::size_t at : {header_bytes, request.size() - sizeof(Seed) - 4}) {
            Bytes unreduced = request;
            if (last.empty()) {
                unreduced[header_bytes + upload_bytes() - 1] ^= 1;  // This makes it another key.
            }
            std::fill_n(&unreduced[at], at == header_bytes ? 5 : 4, 255);
            EXPECT_THAT(refusal(unreduced), HasSubstr("beyond its modulus"));
        }
        last = request;
        return model_owner.reply(request);
    };
    EXPECT_EQ(bfv::samples::run_batch(shape_of(program), batch, exchange).lanes,
              run_in_clear(program, batch, {}).lanes);
    EXPECT_THAT(refusal(last), HasSubstr("had ended"));
}

TEST(BfvMessages, RepliesWithABadFrameAreRefused) {
    const Shape shape = shape_of(samples::repeats_program());
    const Batch batch{samples::plan_of({1}, 1), {}};
    const Bytes sound =
        start_message({MessageKind::reply, 0}, Timetable(shape, batch.plan).next().value().reply_bytes());
    for (const auto& spoilt : spoilt_frames(sound)) {
        const Exchange exchange = [&](const Bytes&) { return spoilt.first; };
        EXPECT_THAT(testing::error_of(ErrorCode::invalid_message,
                                      [&] { return bfv::samples::run_batch(shape, batch, exchange); }),
                    HasSubstr(spoilt.second));
    }
}

TEST(BfvMessages, MalformedPlansAreRefused) {
    const auto program = std::make_shared<Program>(samples::repeats_program());
    for (const BatchPlan& plan : std::vector<BatchPlan>{{1, {}}, {0, {0}}, {3, {3}}, {8192, {8192}}, {2, {2, 1}}}) {
        testing::error_of(ErrorCode::invalid_message, [&] { return ModelOwner(*program, plan); });
    }
}

TEST(BfvMessages, AStepTakesOneTurnForEachRound) {
    const Shape shape = shape_of(samples::repeats_program());
    const auto turns = [&](std::size_t steps) { return estimate(shape, samples::plan_of({4}, steps)).traffic.rounds; };
    EXPECT_EQ(turns(110) - turns(10), 100 * shape.step.size());
}

TEST(BfvMessages, DownloadsLoseOnlyTheirLowBits) {
    std::mt19937_64 random(4);
    std::vector<Download> downloads(2);
    Download& sent = downloads[0];
    std::ranges::generate(sent.c0, [&] { return random() % ring::primes[0]; });
    sent.c0[0] = 0;
    sent.c0[1] = ring::primes[0] - 1;
    sent.c1 = sent.c0;
    Bytes bytes(download_bytes());
    write_download(sent, ring::degree, bytes);
    read_download(bytes, ring::degree, downloads[1]);
    for (std::size_t i = 0; i < ring::degree; ++i) {
        const auto distance = [&](std::uint64_t received) {
            const std::uint64_t above = (received + ring::primes[0] - sent.c0[i]) % ring::primes[0];
            return std::min(above, ring::primes[0] - above);
        };
        ASSERT_LE(distance(downloads[1].c0[i]), 1 << 15);
        ASSERT_LE(distance(downloads[1].c1[i]), 1 << 7);
    }
}

TEST(BfvMessages, AnUploadHoldsOnlyTheSlicesInUseOneAfterAnother) {
    constexpr std::size_t slots = 256;
    constexpr std::size_t stride = ring::degree / slots;
    const auto upload = std::make_unique<Upload>();
    std::ranges::for_each(upload->c0, [](ring::Residues& residues) { std::iota(residues.begin(), residues.end(), 7); });
    Bytes bytes(upload_bytes(3 * slots));
    write_upload(*upload, slots, bytes);
    EXPECT_EQ(bytes[9], 7 + 2 * stride);
    EXPECT_EQ(bytes[slots / 2 * 9], 7 + 1);

    const auto ciphertext = std::make_unique<ring::Ciphertext>();
    read_upload(bytes, slots, *ciphertext);
    ring::inverse((*ciphertext)[0]);
    for (std::size_t i = 0; i < ring::degree; ++i) {
        ASSERT_EQ((*ciphertext)[0].back()[i], i % stride < 3 ? 7 + i : 0) << i;
    }
}

// These figures were recorded from each version. If one changes, old and new builds cannot talk: add a version.
TEST(BfvMessages, TheLayoutIsFrozen) {
    EXPECT_EQ(start_message({MessageKind::request, 258}, 12), (Bytes{'B', 'F', '-', 'B', 'F', 'V', 2, 1, 2, 1, 0, 0}));

    Bytes bytes(upload_bytes());
    for (std::size_t i = 0; i < bytes.size(); ++i) {
        bytes[i] = static_cast<std::uint8_t>(i % 251);
    }
    const auto ciphertext = std::make_unique<ring::Ciphertext>();
    read_upload(bytes, ring::degree, *ciphertext);
    ring::inverse((*ciphertext)[0]);
    ring::inverse((*ciphertext)[1]);
    EXPECT_EQ(sha256({reinterpret_cast<const char*>(ciphertext.get()), sizeof *ciphertext}),
              "d7caeeddea6e2010283768059cebca79974f29746d864dba4efca7d4d9dd8dee");

    Shape shape{16,
                {{1, 2, 2, 3, 15}, {4, 4, 7}, {2, 2, 2, 2, 2, 2, 9}},
                {{3, 3}, {5}},
                {{"a", OutputKind::tally, {0, 3000}, {0, 9}}, {"b", OutputKind::per_step, {0, 1}, {}}}};
    shape.passing = 2;
    const BatchPlan plan = samples::plan_of({4096, 1024, 512, 256, 128, 64, 32, 1}, 3);
    const Traffic traffic = estimate(shape, plan).traffic;
    EXPECT_EQ(traffic.bytes_sent, 50651328);
    EXPECT_EQ(traffic.bytes_received, 13359505);
    EXPECT_EQ(traffic.rounds, 188);
}

}  // namespace
}  // namespace blindfit::bfv
