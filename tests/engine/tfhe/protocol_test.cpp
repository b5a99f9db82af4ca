#include <gmock/gmock.h>

#include <cstdlib>

#include "engine/both_parties/both_parties.hpp"
#include "engine/clear/clear_engine.hpp"
#include "engine/tfhe/common/availability.hpp"
#include "engine/tfhe/log_owner/log_owner.hpp"
#include "engine/tfhe/model_owner/model_owner.hpp"
#include "engine/tfhe/simulation.hpp"
#include "replay/compile.hpp"
#include "replay/paper/inputs.hpp"
#include "support/errors.hpp"
#include "support/fork.hpp"
#include "support/traces.hpp"

namespace blindfit::testing {
namespace {

using ::testing::HasSubstr;

struct SimulatedParties {
    explicit SimulatedParties(Disclosure disclosure = Disclosure::counters)
        : program(std::make_shared<const Program>(compile(paper_net(), {Counting::paper, disclosure}).program)) {}

    [[nodiscard]] tfhe::ModelOwner model_owner(tfhe::Allowance allowance = {}) const {
        return {program, allowance, SimulatedEvaluationKey::load};
    }

    [[nodiscard]] Bytes request(const Batch& batch) const { return tfhe::LogOwner(shape, batch, key).next_request(); }

    /// The size of each message, there and back.
    [[nodiscard]] std::vector<std::size_t> sizes(const Batch& batch, bool garbage = false) const {
        std::vector<std::size_t> sizes;
        tfhe::ModelOwner server = model_owner();
        const auto exchange = [&](const Bytes& request) {
            EXPECT_LE(request.size(), server.next_request_bytes());
            Bytes reply = server.reply(request);
            if (garbage) {
                std::generate(reply.begin() + tfhe::header_bytes, reply.end(), std::mt19937(1));
            }
            sizes.insert(sizes.end(), {request.size(), reply.size()});
            return reply;
        };
        static_cast<void>(tfhe::LogOwner(shape, batch, key, {}, tfhe::protocol_for(shape)).run(exchange));
        EXPECT_TRUE(server.finished());
        return sizes;
    }

    std::shared_ptr<const Program> program;
    Shape shape = shape_of(*program);
    SimulatedSecretKey key;
};

TEST(TfheProtocol, ABatchTakesOneMessageEachWay) {
    EXPECT_EQ(SimulatedParties().sizes(batch_of({lane_of("abdeh"), lane_of("abeh")})).size(), 2U);
}

TEST(TfheProtocol, DisclosedMarkingsTakeOneRequestPerEventBesideTheKeyAndTheClosingStep) {
    EXPECT_EQ(SimulatedParties(Disclosure::markings).sizes(batch_of({lane_of("abdeh")})).size(), 2U * (1 + 5 + 1));
}

TEST(TfheProtocol, PaddingHidesTheLengthsAndThenTheNumberOfTraces) {
    const SimulatedParties parties;
    const auto sizes = [&](std::vector<Lane> lanes, Padding padding) {
        return parties.sizes(batch_of(std::move(lanes), padding));
    };
    const std::vector three{lane_of("abdeh"), lane_of("ab"), lane_of("a", false)};
    const std::vector longer{lane_of("hhhhh"), lane_of("?????"), lane_of("abc")};
    const std::vector four{lane_of("acdeg"), lane_of("b"), lane_of("c"), lane_of("")};
    EXPECT_NE(sizes(three, Padding::none), sizes(longer, Padding::none));
    EXPECT_EQ(sizes(three, Padding::steps), sizes(longer, Padding::steps));
    EXPECT_NE(sizes(three, Padding::steps), sizes(four, Padding::steps));
    EXPECT_EQ(sizes(three, Padding::all), sizes(four, Padding::all));
}

TEST(TfheProtocol, GarbageRepliesDoNotChangeWhatTheLogOwnerSends) {
    const SimulatedParties parties(Disclosure::markings);
    const Batch batch = batch_of({lane_of("abeh"), lane_of("ad")});
    EXPECT_EQ(parties.sizes(batch, true), parties.sizes(batch));
}

TEST(TfheProtocol, MalformedRequestsAreRefused) {
    const SimulatedParties parties;
    const Bytes good = parties.request(batch_of({lane_of("abd"), lane_of("ab")}));
    const auto refusal = [&](const Bytes& request, tfhe::Allowance allowance = {}) {
        return error_of(ErrorCode::invalid_message, [&] { return parties.model_owner(allowance).reply(request); });
    };
    const auto changed = [&](std::size_t position, std::uint8_t value) {
        Bytes request = good;
        request[position] = value;
        return request;
    };
    EXPECT_THAT(refusal({}), HasSubstr("cut short"));
    EXPECT_THAT(refusal(changed(0, 'X')), HasSubstr("no header"));
    EXPECT_THAT(refusal(changed(4, 2)), HasSubstr("version 2"));
    EXPECT_THAT(refusal(changed(5, 2)), HasSubstr("out of order"));
    EXPECT_THAT(refusal(changed(6, 1), {.per_event = false}), HasSubstr("protocol"));
    EXPECT_THAT(refusal(changed(14, 1)), HasSubstr("longest first"));
    EXPECT_THAT(refusal({good.begin(), good.end() - 1}), HasSubstr("bytes of ciphertexts"));
    EXPECT_THAT(refusal(good, {.lanes = 1}), HasSubstr("1 to 1 traces"));
    EXPECT_THAT(refusal(good, {.steps = 2}), HasSubstr("up to 2 events"));

    tfhe::ModelOwner server = parties.model_owner();
    static_cast<void>(server.reply(good));
    EXPECT_THAT(error_of(ErrorCode::invalid_message, [&] { return server.reply(good); }), HasSubstr("last reply"));
}

TEST(TfheProtocol, ABatchBeyondTheMessageLimitIsRefusedBeforeItIsEncrypted) {
    const Batch batch{{max_lanes, std::vector(2000, max_lanes)}, {lane_of("a")}, Padding::all};
    EXPECT_THAT(error_of(ErrorCode::limit_exceeded, [&] { return SimulatedParties().request(batch); }),
                HasSubstr("bfv"));
}

TEST(TfheLibrary, ABuildWithoutItSaysHowToGetIt) {
    if (tfhe::available()) {
        GTEST_SKIP() << "this build has the tfhe engine";
    }
    EXPECT_THAT(error_of(ErrorCode::invalid_usage, tfhe::generate_keys), HasSubstr("-DBLINDFIT_TFHE=ON"));
}

TEST(TfheLibrary, EncryptsAtRandomBootstrapsSeveralTablesAtOnceAndRefusesBadKeys) {
    if (!tfhe::available()) {
        GTEST_SKIP() << "this build lacks the tfhe engine";
    }
    tfhe::Keys keys = tfhe::generate_keys();
    EXPECT_LE(keys.evaluation.size(), tfhe::max_evaluation_key_bytes);
    const auto secret = tfhe::load_secret_key(keys.secret);
    const auto evaluation = tfhe::load_evaluation_key(keys.evaluation);
    EXPECT_NE(secret->encrypt(true), secret->encrypt(true));

    const tfhe::Table table{1, 31, 0, 16, 7, 20, 15, 2, 9, 30, 4, 17, 8, 25, 3, 12};
    for (const bool bit : {false, true}) {
        const Bytes offsets{0, 2, 7, 14};
        const auto results = evaluation->bootstrap(evaluation->expand(secret->encrypt(bit)), table, offsets);
        for (std::size_t i = 0; i < offsets.size(); ++i) {
            EXPECT_EQ(secret->decrypt(results.at(i)), table[offsets[i] + bit]);
        }
    }
    // Even a constant comes back with a full mask.
    tfhe::Table ones;
    ones.fill(1);
    const auto constant = evaluation->bootstrap(evaluation->expand(secret->encrypt(false)), ones, Bytes{0}).front();
    EXPECT_LT(std::ranges::count(constant, 0U), 3);

    keys.evaluation.resize(keys.evaluation.size() / 2);
    EXPECT_THAT(error_of(ErrorCode::invalid_message, [&] { return tfhe::load_evaluation_key(keys.evaluation); }),
                HasSubstr("evaluation key is refused"));
    keys.secret.front() = 2;
    EXPECT_THAT(error_of(ErrorCode::invalid_file, [&] { return tfhe::load_secret_key(keys.secret); }),
                HasSubstr("secret key"));
}

TEST(TfheLibrary, AForkedChildDoesNotRepeatItsParentsDraws) {
    if (!tfhe::available()) {
        GTEST_SKIP() << "this build lacks the tfhe engine";
    }
    const auto secret = tfhe::load_secret_key(Bytes(2048, 1));
    const auto encrypt = [&] { return secret->encrypt(true); };
    encrypt();
    const tfhe::SeededBit theirs = in_a_child(encrypt);
    EXPECT_NE(encrypt(), theirs);
}

TEST(TfheLibrary, AForkedChildMakesItsOwnKeysWithNoThreadOfItsParent) {
    if (!tfhe::available() || std::getenv("BLINDFIT_SLOW_TESTS") == nullptr) {
        GTEST_SKIP() << "build with the tfhe engine and set BLINDFIT_SLOW_TESTS=1 to run this";
    }
    const tfhe::Keys ours = tfhe::generate_keys();
    EXPECT_TRUE(in_a_child([&] {
        const tfhe::Keys keys = tfhe::generate_keys();
        return keys.secret != ours.secret && tfhe::load_evaluation_key(keys.evaluation) != nullptr;
    }));
}

TEST(TfheLibrary, ALoadedKeyIsWipedWhenItGoes) {
    if (!tfhe::available() || !Traces::can_search()) {
        GTEST_SKIP() << "this build lacks the tfhe engine, or cannot search its memory";
    }
    Traces traces;
    {
        SecretVector<std::uint64_t> words(2048);  // As the library holds a key.
        std::ranges::generate(words, [random = std::mt19937(1)]() mutable { return random() % 2; });
        traces.note(std::as_bytes(std::span(words).subspan(1024, 128)));
        const auto secret = tfhe::load_secret_key(SecretVector<std::uint8_t>(words.begin(), words.end()));
        words = SecretVector<std::uint64_t>();
        EXPECT_TRUE(traces.any_in_memory());
    }
    EXPECT_FALSE(traces.any_in_memory());
}

TEST(TfheLibrary, TheEngineEqualsTheClearOneAndItsTrafficIsAsEstimated) {
    if (!tfhe::available()) {
        GTEST_SKIP() << "this build lacks the tfhe engine";
    }
    const Program program = compile(paper_net(), {Counting::standard, Disclosure::events}).program;
    const Batch batch = batch_of({lane_of("abeh")});

    double done = 0;
    const BatchResult result = run_both_parties(EngineKind::tfhe, std::make_shared<const Program>(program), batch,
                                                [&](double share) { done = share; });
    EXPECT_EQ(result.lanes, run_in_clear(program, batch, [](double) {}).lanes);
    EXPECT_NEAR(done, 1, 1e-9);
    const Traffic expected = tfhe::estimate(shape_of(program), batch.plan).traffic;
    EXPECT_NEAR(result.traffic.bytes_sent, expected.bytes_sent, 100'000);
    EXPECT_NEAR(result.traffic.bytes_received, expected.bytes_received, 10);
    EXPECT_EQ(result.traffic.rounds, 1U);
}

}  // namespace
}  // namespace blindfit::testing
