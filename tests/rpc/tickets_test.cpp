#include "rpc/server/service/tickets.hpp"

#include <gtest/gtest.h>

#include "rpc/common/status.hpp"
#include "rpc/log_owner/retry_policy.hpp"

namespace blindfit::rpc {
namespace {

Status status_of_fetch(Tickets& tickets, const std::string& ticket, const std::string& client) {
    try {
        return tickets.fetch(ticket, client).reply ? Status::ok : Status::internal;
    } catch (const CallError& error) {
        return error.status();
    }
}

std::string kept(Tickets& tickets, const std::string& client, std::size_t bytes) {
    Tickets::Ticket ticket(tickets, client, "ward");
    ticket.begin_reply();
    ticket.end_reply(std::make_shared<const Bytes>(bytes));
    return ticket.text();
}

TEST(Tickets, AFetchWaitsForAReplyInTheMakingAndElseGivesTheBatchUp) {
    Tickets tickets(100);
    Tickets::Ticket ticket(tickets, "acme", "ward");
    ticket.begin_reply();
    EXPECT_EQ(status_of_fetch(tickets, ticket.text(), "acme"), Status::busy);
    ticket.end_reply(nullptr);
    EXPECT_EQ(status_of_fetch(tickets, ticket.text(), "acme"), Status::no_reply);
    EXPECT_THROW(ticket.begin_reply(), CallError) << "a last request that arrives late would be charged";
}

TEST(Tickets, AClientWithManyRepliesPushesOutOnlyItsOwn) {
    Tickets tickets(100);
    const std::string modest = kept(tickets, "modest", 10);
    const std::string oldest = kept(tickets, "greedy", 60);
    const std::string middle = kept(tickets, "greedy", 60);
    static_cast<void>(kept(tickets, "greedy", 60));
    EXPECT_EQ(status_of_fetch(tickets, modest, "modest"), Status::ok);
    EXPECT_EQ(status_of_fetch(tickets, oldest, "greedy"), Status::no_reply);
    EXPECT_EQ(status_of_fetch(tickets, middle, "greedy"), Status::ok);
}

TEST(RetryPolicy, AsksForAPaidReplyForAsLongAsItIsKept) {
    RetryPolicy policy(1);
    RetryPolicy::Seconds waited{};
    while (const auto pause = policy.pause_after(Status::unavailable, {}, true)) {
        waited += *pause;
    }
    EXPECT_GE(waited, reply_is_kept_for);
}

TEST(RetryPolicy, WaitsForAsLongAsTheServerSaysThatItsBatchesMove) {
    RetryPolicy policy(0);
    for (int hour = 0; hour < 100; ++hour) {
        ASSERT_TRUE(policy.pause_after(Status::busy, std::chrono::hours(1)));
    }
    EXPECT_FALSE(policy.pause_after(Status::no_reply, {})) << "only a fetch may end so";
}

}  // namespace
}  // namespace blindfit::rpc
