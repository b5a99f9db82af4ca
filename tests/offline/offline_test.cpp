#include <gmock/gmock.h>

#include "core/files.hpp"
#include "description/description_json.hpp"
#include "engine/tfhe/common/availability.hpp"
#include "engine/tfhe/common/message.hpp"
#include "engine/tfhe/simulation.hpp"
#include "nets/nets.hpp"
#include "offline/log_owner/log_owner.hpp"
#include "offline/model_owner/evaluate.hpp"
#include "replay/paper/inputs.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

using offline::FileKind;
using offline::unseal;
using ::testing::AllOf;
using ::testing::HasSubstr;

/// The offline steps on the simulated scheme.
struct Offline {
    explicit Offline(const CompileOptions& options = {}, const CheckOptions& choices = {.engine = EngineKind::tfhe})
        : model(compile(paper_net(), options)),
          prepared(paper_net(), {.compile = options, .engine = EngineKind::tfhe}),
          files(offline::encrypt({log, description, {.check = choices}}, key, SimulatedSecretKey::load)) {}

    [[nodiscard]] std::string evaluate(tfhe::Allowance allowance = {}) const {
        return offline::evaluate(unseal(FileKind::request, files.request, "ask.bin"), prepared, allowance, {},
                                 SimulatedEvaluationKey::load);
    }

    [[nodiscard]] CheckResult decrypt(const std::string& reply) const {
        return offline::decrypt(unseal(FileKind::reply, reply, "answer.bin"),
                                unseal(FileKind::ticket, files.ticket, "my.ticket"), key, SimulatedSecretKey::load);
    }

    CompiledModel model;
    PreparedModel prepared;
    ModelDescription description = prepared.description();
    EventLog log = make_log({letters("abeh"), letters("acdeg"), letters("abeh"), letters("axd"), {}});
    std::string key_file = offline::write_key({{1}, {2}});
    offline::Envelope key = unseal(FileKind::key, key_file, "my.key");
    offline::Encrypted files;
};

template <typename Action>
std::string refusal_of(const Action& action) {
    return error_of(ErrorCode::invalid_file, action);
}

TEST(Offline, GivesTheClearResultWithEveryCountingDisclosureAndPadding) {
    const std::vector<CheckOptions> choices{
        {.engine = EngineKind::tfhe},
        {.engine = EngineKind::tfhe, .pad_steps = 7, .ongoing = true},
        {.engine = EngineKind::tfhe, .lanes = 8, .ongoing = true, .end_activities = {"h"}}};
    for (std::size_t run = 0; run < 24; ++run) {
        SCOPED_TRACE(run);
        const Offline steps({static_cast<Counting>(run % 2), static_cast<Disclosure>(run / 2 % 4)}, choices[run / 8]);
        const CheckResult result = steps.decrypt(steps.evaluate());
        CheckOptions in_the_clear = choices[run / 8];
        in_the_clear.engine = EngineKind::clear;
        const CheckResult expected = check_with(steps.model, steps.log, in_the_clear);
        ASSERT_EQ(result.variants.size(), expected.variants.size());
        for (std::size_t i = 0; i < result.variants.size(); ++i) {
            EXPECT_EQ(result.variants[i].counts, expected.variants[i].counts);
            EXPECT_EQ(result.variants[i].is_fit, expected.variants[i].is_fit);
            EXPECT_EQ(result.variants[i].deviating_events, expected.variants[i].deviating_events);
        }
        EXPECT_EQ(result.log_fitness, expected.log_fitness);
        EXPECT_EQ(result.traffic.bytes_sent, steps.files.request.size());
    }
}

TEST(Offline, EachReplyHasThePlacesInAFreshOrder) {
    const Offline steps({Counting::paper, Disclosure::markings});
    const auto markings = [&] { return steps.decrypt(steps.evaluate()).variants[1].markings; };
    const auto first = markings();
    EXPECT_TRUE(markings() != first || markings() != first || markings() != first);  // Six of 9 places are marked.
}

TEST(Offline, ARequestForAnotherDescriptionIsRefusedWithTheDifference) {
    const Offline steps({.disclosure = Disclosure::events});
    const auto refusal = [&](const auto& change) {
        ModelDescription asked = steps.description;
        change(asked);
        const std::string json = to_json(asked);
        return refusal_of(
            [&] { return offline::evaluate({.name = "ask.bin", .parts = {json}}, steps.prepared, {}, {}); });
    };
    EXPECT_THAT(refusal([](auto& d) {
                    d.disclosure = Disclosure::counters;
                    d.shape.outputs.pop_back();
                }),
                AllOf(HasSubstr("ask.bin"), HasSubstr("--disclose counters")));
    EXPECT_THAT(refusal([](auto& d) { d.counting = Counting::paper; }), HasSubstr("--counting paper"));
    EXPECT_THAT(refusal([](auto& d) { d.activities.back() = "z"; }), HasSubstr("other activities"));
    EXPECT_THAT(refusal([](auto& d) { d.name = "other"; }), HasSubstr("--name 'other'"));
    EXPECT_THAT(refusal([](auto& d) { d.fingerprint = "sha256:1"; }), HasSubstr("another net"));
    EXPECT_THAT(refusal([](auto& d) { d.shape.step.pop_back(); }), HasSubstr("another shape"));
    EXPECT_THAT(refusal_of([&] { return steps.evaluate({.lanes = 3}); }),
                AllOf(HasSubstr("ask.bin"), HasSubstr("1 to 3 traces")));
}

TEST(Offline, AReplyThatDoesNotBelongIsRefusedByName) {
    const Offline steps;
    const std::string good = steps.evaluate();
    const offline::Envelope reply = unseal(FileKind::reply, good, "");
    const auto refusal = [&](std::string_view key_id, const offline::Parts& parts) {
        std::string message = refusal_of([&] { return steps.decrypt(offline::seal(FileKind::reply, key_id, parts)); });
        EXPECT_THAT(message, HasSubstr("answer.bin"));
        return message;
    };
    const auto [request_id, results] = reply.parts;
    EXPECT_THAT(refusal("0123456789abcdef", reply.parts), HasSubstr("my.key is key " + steps.key.key_id));
    EXPECT_THAT(refusal(reply.key_id, {std::string(64, '0'), results}), HasSubstr("another request"));
    EXPECT_THAT(refusal(reply.key_id, {"../" + std::string(61, '0'), results}), HasSubstr("names no request"));
    EXPECT_THAT(refusal(reply.key_id, {request_id, results.substr(0, 100)}), HasSubstr("bytes of ciphertexts"));
    const std::string noise =
        std::string(results.substr(0, tfhe::header_bytes)) + std::string(results.size() - tfhe::header_bytes, '\xff');
    EXPECT_THAT(refusal(reply.key_id, {request_id, noise}), HasSubstr("not those of a check"));
}

TEST(Offline, MoreVariantsThanLanesAreRefused) {
    EXPECT_THAT(error_of(ErrorCode::limit_exceeded,
                         [] {
                             return Offline({}, {EngineKind::tfhe, 2}).files;
                         }),
                HasSubstr("raise --lanes"));
}

TEST(OfflineFile, EveryChangedOrMissingByteIsNoticed) {
    const std::string good = offline::seal(FileKind::reply, "0123456789abcdef", {"one", "two"});
    EXPECT_EQ(unseal(FileKind::reply, good, "").parts, (offline::Parts{"one", "two"}));
    for (std::size_t position = 0; position < good.size(); ++position) {
        std::string changed = good;
        changed[position] ^= 1;
        for (const std::string& bad : {changed, good.substr(0, position), good + "\n"}) {
            ASSERT_THAT(refusal_of([&] { return unseal(FileKind::reply, bad, "bad.bin"); }), HasSubstr("bad.bin: "));
        }
    }
}

TEST(OfflineFile, AnotherKindOrVersionIsNamed) {
    std::string file = offline::seal(FileKind::request, "0123456789abcdef", {});
    EXPECT_THAT(refusal_of([&] { return unseal(FileKind::reply, file, "x"); }),
                HasSubstr("a request file, not a reply file; 'blindfit evaluate'"));
    file[file.find(' ') + 1] = '2';
    EXPECT_THAT(refusal_of([&] { return unseal(FileKind::request, file, "x"); }), HasSubstr("version '2'"));
}

TEST(OfflineFile, ADescriptionSurvivesNewLineEndsButNoEdit) {
    const ModelDescription description = Offline().description;
    std::string text;
    for (const char each : to_checked_json(description)) {
        text += each == '\n' ? "\r\n" : std::string(1, each);
    }
    EXPECT_EQ(parse_checked_description(text, "d.json"), description);
    text.replace(text.find("\"h\""), 3, "\"i\"");
    EXPECT_THAT(refusal_of([&] { return parse_checked_description(text, "d.json"); }),
                HasSubstr("d.json: not a usable"));
}

// Files of version 1, as the commands wrote them for the cases "ae" and "ae" on examples/paper.pnml. Only the 30 MB
// evaluation key was then cut from the key and the request. Every later release must read them.
std::string sample(const std::string& name) {
    return read_file(source_path("tests/offline/samples/v1." + name), offline::max_file_bytes);
}

TEST(OfflineSample, TheRequestIsAnsweredForTheDescription) {
    const ModelDescription description = parse_checked_description(sample("description"), "sample");
    EXPECT_EQ(description.activities, paper_net().activities());
    const std::string request = sample("request");
    offline::Envelope asked = unseal(FileKind::request, request, "sample");
    EXPECT_EQ(parse_description(asked.parts[0], "sample"), description);
    // The sample names no fingerprint, and every prepared model has one.
    const PreparedModel model(paper_net(), {});
    const std::string described = to_json(model.description());
    asked.parts[0] = described;
    const std::string reply = offline::evaluate(asked, model, {}, {}, SimulatedEvaluationKey::load);
    EXPECT_EQ(unseal(FileKind::reply, reply, "").parts[0], unseal(FileKind::ticket, sample("ticket"), "").parts[0]);
}

TEST(OfflineSample, TheKeyAndTheTicketDecryptTheReply) {
    if (!tfhe::available()) {
        GTEST_SKIP() << "this build lacks the tfhe engine";
    }
    const CheckResult result =
        offline::decrypt(unseal(FileKind::reply, sample("reply"), ""), unseal(FileKind::ticket, sample("ticket"), ""),
                         unseal(FileKind::key, sample("key"), ""));
    EXPECT_EQ(result.variants.at(0).counts, (TokenCounts{3, 4, 3, 2}));
    EXPECT_EQ(result.cases.at(1).id, "case-2");
}

TEST(OfflineSample, TheRequestsSeedsExpandToItsEvents) {
    if (!tfhe::available()) {
        GTEST_SKIP() << "this build lacks the tfhe engine";
    }
    const auto secret = tfhe::load_secret_key(as_bytes(unseal(FileKind::key, sample("key"), "").parts[0]));
    const std::string request = sample("request");
    const ByteView seeds = as_bytes(request).last(17 * tfhe::seeded_bit_bytes);
    std::string bits;
    for (std::size_t first = 0; first < seeds.size(); first += tfhe::seeded_bit_bytes) {
        bits += std::to_string(secret->decrypt(tfhe::expand_bit(seeds.subspan(first, tfhe::seeded_bit_bytes))));
    }
    EXPECT_EQ(bits, "10000000000010001");
}

}  // namespace
}  // namespace blindfit::testing
