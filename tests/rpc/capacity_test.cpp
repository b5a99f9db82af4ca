#include "rpc/server/service/capacity.hpp"

#include <future>
#include <list>

#include "fixtures.hpp"
#include "rpc/common/status.hpp"

namespace blindfit::rpc {
namespace {

class FairShare : public ::testing::Test {
protected:
    /// Whether the batch was let in. It then stays open.
    bool ask(const std::string& client, std::size_t memory_bytes = 1) {
        try {
            open_.emplace_back(*capacity_, client, 1, memory_bytes);
            return true;
        } catch (const CallError& error) {
            EXPECT_EQ(error.status(), Status::busy);
            return false;
        }
    }

    std::size_t fill(const std::string& client) {
        std::size_t count = 0;
        while (ask(client)) {
            ++count;
        }
        return count;
    }

    std::optional<Capacity> capacity_;
    std::list<Capacity::Claim> open_;
};

TEST_F(FairShare, OneClientLeavesAnEighthOfThePlacesToOthers) {
    capacity_.emplace(Limits());
    EXPECT_EQ(fill("greedy"), 14U);
    EXPECT_EQ(fill("second"), 1U);
    EXPECT_EQ(fill("third"), 1U);
}

TEST_F(FairShare, AServerThatKnowsNoNamesKeepsNoPlaceFree) {
    capacity_.emplace(Limits());
    EXPECT_EQ(fill(""), 16U);
}

TEST_F(FairShare, AFreedPlaceIsKeptForTheClientWithFewestBatches) {
    capacity_.emplace(Limits{.open_batches = 2});
    EXPECT_TRUE(ask("greedy") && ask("greedy"));
    EXPECT_FALSE(ask("modest"));
    open_.pop_front();
    EXPECT_FALSE(ask("greedy"));
    EXPECT_FALSE(ask("later"));
    EXPECT_TRUE(ask("modest"));
}

TEST_F(FairShare, SmallBatchesDoNotOvertakeALargeOne) {
    capacity_.emplace(Limits{.memory_bytes = 100});
    EXPECT_TRUE(ask("small", 30) && ask("small", 30));
    EXPECT_FALSE(ask("large", 60));
    open_.pop_front();
    EXPECT_FALSE(ask("small", 30));
    EXPECT_TRUE(ask("large", 60));
}

TEST_F(FairShare, AClientThatAsksAgainIsHeldUntilThereIsRoom) {
    capacity_.emplace(Limits{.open_batches = 1});
    std::optional<Capacity::Claim> first(std::in_place, *capacity_, "first", 1, 1);
    EXPECT_FALSE(ask("second"));
    auto again = std::async(std::launch::async, [&] { return ask("second"); });
    EXPECT_EQ(again.wait_for(std::chrono::milliseconds(50)), std::future_status::timeout);
    first.reset();
    EXPECT_TRUE(again.get());
}

}  // namespace
}  // namespace blindfit::rpc
