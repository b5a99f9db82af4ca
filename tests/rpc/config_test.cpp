#include "rpc/server/setup/config.hpp"

#include "fixtures.hpp"

namespace blindfit::rpc {
namespace {

TEST(ServerConfig, Version1StaysReadable) {
    const Config config = parse_config(sample("server-1.json"), "etc/server.json");
    EXPECT_EQ(config.options.listen, "127.0.0.1:7471");
    EXPECT_EQ(config.options.metrics, "127.0.0.1:9471");
    EXPECT_EQ(config.options.ledger, "etc/ledger.db");
    EXPECT_EQ(config.salt_file, "etc/salt");
    EXPECT_EQ(config.tls.value().key, "/keys/server.key");
    const Limits& limits = config.options.limits;
    EXPECT_EQ(
        std::tuple(limits.open_batches, limits.steps, limits.memory_bytes, limits.idle.count(), limits.stop.count()),
        std::tuple(4U, 500U, 2ULL << 30U, 60, 10));
    ASSERT_EQ(config.models.size(), 2U);
    EXPECT_EQ(config.models[0].net->disclosure, Disclosure::counters);
    EXPECT_EQ(config.models[0].engines, std::vector{EngineKind::bfv});
    const ServeOptions& clinic = config.models[1];
    EXPECT_EQ(std::tuple(clinic.net->disclosure, clinic.net->counting, clinic.net->token_cap),
              std::tuple(Disclosure::verdict, Counting::paper, 2));
    EXPECT_EQ(clinic.shape_file, "etc/shape.json");
    EXPECT_EQ(clinic.engines.back(), EngineKind::tfhe);
    EXPECT_EQ(clinic.net->reading.net, "second");
    EXPECT_EQ(clinic.net->reading.silent_labels.at(0), "skip");
    EXPECT_EQ(clinic.net->reading.initial_marking.at("start"), 2);
    EXPECT_EQ(clinic.net->reading.final_marking.at("end"), 1);
    EXPECT_TRUE(clinic.net->reading.literal_labels);
}

TEST(ServerConfig, EachMistakeIsNamed) {
    const std::vector<std::array<std::string, 3>> mistakes{
        {R"("disclose")", R"("disclosure")", "models[1].disclosure is not a setting"},
        {R"("verdict")", R"("verdicts")", "models[1].disclose is wrong"},
        {R"("tls")", R"("ssl")", "ssl is not a setting"},
        {R"("ledger": "ledger.db",)", "", "ledger is missing"},
        {R"("steps": 500)", R"("steps": 0)", "limits.steps is not a whole number from 1"},
        {R"("steps": 500)", R"("steps": 18446744073709551615)", "limits.steps is not a whole number from 1"},
        {R"(["bfv", "tfhe"])", R"("bfv")", "engines is not an array"},
        {R"(["skip"])", std::string(100, '[') + std::string(100, ']'), "nested too deeply"},
        {R"("version": 1)", R"("version": 2)", "has version 2"},
        {R"("blindfit-server")", R"("blindfit-shape")", "is not of the kind 'blindfit-server'"},
        {R"("salt",)", R"("salt")", "line 9"}};
    for (const auto& [right, wrong, message] : mistakes) {
        std::string text = sample("server-1.json");
        text.replace(text.find(right), right.size(), wrong);
        EXPECT_THAT(error_of(ErrorCode::invalid_file, [&] { return parse_config(text, "server.json"); }),
                    HasSubstr(message));
    }
}

TEST(ServerConfig, ASecretGivenByMistakeIsNotQuoted) {
    EXPECT_THAT(error_of(ErrorCode::invalid_file, [] { return parse_config("\"confidential", "token"); }),
                ::testing::Not(HasSubstr("confidential")));
}

}  // namespace
}  // namespace blindfit::rpc
