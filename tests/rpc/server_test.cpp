#include "rpc/server/server.hpp"

#include "engine/bfv/common/estimate.hpp"
#include "engine/clear/clear_engine.hpp"
#include "fixtures.hpp"
#include "rpc/client/client.hpp"
#include "rpc/server/setup/setup.hpp"

namespace blindfit::rpc {
namespace {

class InProcess : public ::testing::Test {
protected:
    PreparedModel model_{two_step_net(), {.salt = "salt"}};
    OfferedModel offered_{model_.description()};
    ServerOptions options_{.listen = "127.0.0.1:0", .quiet = true};
    Batch batch_{{2, {2, 2}}, {{{0, 1}}, {{1}}}};
};

TEST_F(InProcess, AServerOverTlsGivesTheClearEnginesResults) {
    const ScratchFolder folder;
    make_trial(folder.path(), {}, {});
    options_.tls = read_identity(folder.path("server.pem"), folder.path("server.key"), "");
    options_.ledger = folder.path("ledger.db");
    Server server(options_);
    server.offer({model_});
    const Client client({.server = "localhost:" + std::to_string(parse_address(server.address()).port),
                         .ca_file = folder.path("ca.pem"),
                         .token_file = folder.path("trial.token")});
    const OfferedModel offered = client.offer().models.at(0);
    EXPECT_EQ(offered, offered_);

    const BatchResult result = client.run(offered, batch_);
    EXPECT_EQ(result.lanes, run_in_clear(*model_.program_for_batch(), batch_, {}).lanes);
    EXPECT_EQ(result.traffic, bfv::estimate(offered.description.shape, batch_.plan).traffic);
    server.stop();
    server.stop();
}

TEST_F(InProcess, AStopFlagEndsABatchInMidRun) {
    Server server(options_);
    server.offer({model_});
    std::atomic<bool> stop = false;
    const Client client({.server = server.address()}, {.stop = &stop});
    error_of(ErrorCode::cancelled,
             [&] { return client.run(offered_, batch_, [&](double /*share*/) { stop = true; }); });
    stop = false;
    EXPECT_EQ(client.run(offered_, batch_, {}).lanes.size(), 2U);
}

TEST_F(InProcess, AServerNeedsModelsWithNamesOfTheirOwn) {
    EXPECT_THAT(error_of(ErrorCode::invalid_usage,
                         [&] {
                             Server(options_).offer({model_, model_});
                         }),
                HasSubstr("two models"));
    error_of(ErrorCode::invalid_usage,
             [] { return PreparedModel(two_step_net(), {.engine = EngineKind::clear, .salt = "salt"}); });
}

TEST_F(InProcess, AModelWithNoSaltIsNotServed) {
    error_of(ErrorCode::internal, [&] { Server(options_).offer({PreparedModel(two_step_net(), {})}); });
}

TEST_F(InProcess, TheFingerprintFollowsTheSaltAndTheTokenCap) {
    const auto fingerprint_with = [](Terms terms, std::string_view salt) {
        terms.salt = salt;
        return PreparedModel(two_step_net(), terms).description().fingerprint;
    };
    const std::string& usual = offered_.description.fingerprint;
    EXPECT_EQ(fingerprint_with({}, "salt"), usual);
    EXPECT_NE(fingerprint_with({}, "pepper"), usual);
    EXPECT_NE(fingerprint_with({.compile = {.token_cap = 2}}, "salt"), usual);
}

}  // namespace
}  // namespace blindfit::rpc
