#include <gmock/gmock.h>

#include <filesystem>

#include "engine/clear/clear_engine.hpp"
#include "engine/model_owner/engines.hpp"
#include "nets/nets.hpp"
#include "support/errors.hpp"
#include "support/read_log.hpp"

namespace blindfit::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

std::ptrdiff_t thread_count() {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

class Steps : public ::testing::Test {
protected:
    Check plan() { return {log_, remote_, options_, nullptr, &kept_}; }

    void run(Check& check, std::size_t batch) const {
        check.accept(batch, run_in_clear(model_.program, check.batches()[batch], {}));
    }

    std::string refusal() {
        return error_of(ErrorCode::refused, [&] { plan().require_room(); });
    }

    CompiledModel model_ = compile(make_net("a: i -> p; b: p -> o"));
    EventLog log_ = parse_log("case,activity\n1,a\n1,b\n2,b\n3,a\n", "log.csv");
    Remote remote_{.address = "host:1", .offer = {{{describe(model_, "net", "sha256:1")}}}};
    Options options_{.check = {.lanes = 1}};
    BatchesInMemory kept_;
};

TEST_F(Steps, StartNoThreadAndGiveTheClearResult) {
    options_ = {.reading = {.sort_by_time = true}};
    const std::ptrdiff_t threads = thread_count();
    Check check = plan();
    const Batch& batch = check.batches().front();
    const auto requester = check.engine().start(check.model().shape, batch, Threads::none);
    Bytes request = requester->next_request();
    EXPECT_LE(thread_count(), threads);
    error_of(ErrorCode::internal, [&] { return requester->next_request(); });

    auto responder = model_owner_engine(EngineKind::bfv).start(std::make_shared<Program>(model_.program), batch.plan);
    Bytes reply = responder->reply(request);
    const std::ptrdiff_t with_model_owner = thread_count();
    for (requester->take_reply(reply); !requester->finished(); requester->take_reply(reply)) {
        request = requester->next_request();
        EXPECT_LE(thread_count(), with_model_owner);
        reply = responder->reply(request);
    }
    check.accept(0, requester->result());
    const CheckResult result = check.finish();
    EXPECT_EQ(result.totals, check_with(model_, log_).totals);
    EXPECT_EQ(result.model_source, ModelSource::server);
    EXPECT_EQ(result.evidence.options.at("server"), "host:1");
    EXPECT_EQ(result.evidence.options.at("sort-by-time"), "true");
}

TEST_F(Steps, NeverFallBackOnAnotherEngineOrMethod) {
    remote_.offer.models[0].engine = "tfhe";
    EXPECT_THAT(refusal(), HasSubstr("use --engine tfhe"));
    options_.check.method = Method::alignments;
    EXPECT_THAT(refusal(), HasSubstr("use --method replay"));
}

TEST_F(Steps, TakeTheInvitationsModelAndOnlyWithItsFingerprint) {
    remote_.offer.models.push_back({describe(model_, "other", "sha256:2")});
    error_of(ErrorCode::invalid_usage, [&] { return plan(); });
    remote_.invited = std::map<std::string, std::string>{{"other", "sha256:2"}};
    EXPECT_EQ(plan().model().name, "other");
    remote_.model_name = "net";
    EXPECT_THAT(refusal(), HasSubstr("not in the invitation"));
    remote_.invited = std::map<std::string, std::string>{{"net", "sha256:0"}};
    EXPECT_THAT(refusal(), HasSubstr("has changed"));
    options_.check.expect_model = "sha256:1";
    EXPECT_EQ(plan().model().name, "net");
}

TEST_F(Steps, KeptBatchesNeedNoQuotaAndNoWork) {
    remote_.offer.lanes_left = 2;
    EXPECT_THAT(refusal(), HasSubstr("takes 3 lanes"));
    Check first = plan();
    run(first, 0);
    error_of(ErrorCode::invalid_message, [&] { return first.finish(); });

    Check second = plan();
    second.require_room();
    EXPECT_THAT(second.pending(), ElementsAre(1, 2));
    EXPECT_DOUBLE_EQ(second.advance(1, 1), 0.5);
    EXPECT_DOUBLE_EQ(second.advance(2, 0.5), 0.75);
    EXPECT_DOUBLE_EQ(second.advance(2, 0), 0.5);  // It starts over.
    run(second, 1);
    run(second, 2);
    EXPECT_EQ(second.finish().totals, check_with(model_, log_).totals);
    EXPECT_EQ(plan().lanes_needed(), 0);
    second.discard_kept();
    EXPECT_EQ(plan().lanes_needed(), 3);
}

TEST_F(Steps, ABatchIsKeptOnlyForTheSameLogOptionsModelAndServer) {
    const auto is_kept_after = [&](const auto& change) {
        Check check = plan();
        run(check, 0);
        change();
        return plan().pending().size() < 3;
    };
    EXPECT_TRUE(is_kept_after([&] { options_.check.jobs = 2; }));
    EXPECT_FALSE(is_kept_after([&] { log_.sha256 = "another"; }));
    EXPECT_FALSE(is_kept_after([&] { options_.reading.skip_bad_rows = true; }));
    EXPECT_FALSE(is_kept_after([&] { options_.check.ongoing = true; }));
    EXPECT_FALSE(is_kept_after([&] { remote_.offer.models[0].description.fingerprint = "sha256:2"; }));
    EXPECT_FALSE(is_kept_after([&] { remote_.address = "host:2"; }));
}

TEST_F(Steps, BatchesThatTheModelCannotTellApartAreEachSent) {
    log_ = parse_log("case,activity\n1,x\n2,y\n", "log.csv");
    Check check = plan();
    run(check, 0);
    EXPECT_THAT(plan().pending(), ElementsAre(1));
}

TEST_F(Steps, BandsThatWerePaidForUnderJobsAreFound) {
    std::vector<Labels> traces(1100);
    for (std::size_t trace = 0; trace < traces.size(); ++trace) {
        for (std::size_t bit = 0; bit < 11; ++bit) {
            traces[trace].emplace_back((trace >> bit) % 2 == 0 ? "a" : "b");
        }
    }
    log_ = make_log(traces);
    options_ = {.check = {.jobs = 2}};
    EXPECT_EQ(plan().lanes_needed(), 2048);
    struct FirstBand final : KeptBatches {  // Release 0.2 cut this log into 1,024 variants and the rest.
        std::optional<BatchResult> load(const std::string& /*name*/) override {
            return {{std::vector<LaneOutputs>(1024)}};
        }
        void store(const std::string& /*name*/, const BatchResult& /*result*/) override {}
        void discard(const std::string& /*name*/) override {}
    } kept;
    const Check check(log_, remote_, {}, nullptr, &kept);
    EXPECT_EQ(check.lanes_needed(), 1024);
    EXPECT_THAT(check.pending(), ElementsAre(1));
}

TEST_F(Steps, TheCostLeavesOutWhatIsKept) {
    Check check = plan();
    const std::uint64_t all = check.cost().traffic.bytes_sent;
    run(check, 0);
    EXPECT_EQ(plan().cost().traffic.bytes_sent, all - check.batches()[0].cost.traffic.bytes_sent);
}

TEST_F(Steps, AnswersThatAreNoGoodAreNotKept) {
    Check check = plan();
    run(check, 0);
    run(check, 1);
    check.accept(2, {{{{2}, {2}, {40000}}}});
    error_of(ErrorCode::invalid_message, [&] { return check.finish(); });
    EXPECT_EQ(plan().pending().size(), 3);
}

TEST_F(Steps, TheServersLimitOnStepsStopsACheckBeforeItStarts) {
    remote_.offer.limits.steps = 1;
    EXPECT_THAT(refusal(), HasSubstr("--max-events 1"));
}

}  // namespace
}  // namespace blindfit::testing
