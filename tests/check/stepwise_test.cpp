#include <gmock/gmock.h>

#include <filesystem>

#include "engine/model_owner/engines.hpp"
#include "log/read_log.hpp"
#include "nets/nets.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

std::ptrdiff_t thread_count() {
    return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {});
}

TEST(Stepwise, TheLogOwnerStartsNoThreadAndGetsTheClearResult) {
    const CompiledModel model = compile(make_net("a: i -> p; b: p -> o"));
    const std::ptrdiff_t threads = thread_count();
    const EventLog log = parse_log("case,activity\n1,a\n1,b\n2,b\n", "log.csv");
    const Check check(log, describe(model, "net", ""), {});
    const Batch& batch = check.batches().front();
    const auto requester = check.start(batch);
    Bytes request = requester->next_request();
    EXPECT_LE(thread_count(), threads);
    error_of(ErrorCode::internal, [&] { return requester->next_request(); });

    auto responder = model_owner_engine(EngineKind::bfv)
                         .start(std::make_shared<Program>(model.program), batch.plan, newest_protocol);
    Bytes reply = responder->reply(request, {}).message;
    const std::ptrdiff_t with_model_owner = thread_count();
    for (requester->take_reply(reply); !requester->finished(); requester->take_reply(reply)) {
        request = requester->next_request();
        EXPECT_LE(thread_count(), with_model_owner);
        reply = responder->reply(request, {}).message;
    }
    EXPECT_EQ(check.finish({requester->result()}).totals, check_with(model, log).totals);
}

}  // namespace
}  // namespace blindfit::testing
