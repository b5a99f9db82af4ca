#include "job/run_batches.hpp"

#include <gmock/gmock.h>

#include <latch>

#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

TEST(SideBySide, OneBatchsFailureCancelsTheOthersAndIsTheOneThatIsThrown) {
    std::latch both_run(2);
    ErrorCode heard{};
    const auto run = [&](std::size_t batch, const Progress& progress) {
        both_run.arrive_and_wait();
        if (batch == 0) {
            throw Error(ErrorCode::unavailable, "dropped");
        }
        try {
            while (true) {
                progress(0);
            }
        } catch (const Error& error) {
            heard = error.code();
            throw;
        }
    };
    error_of(ErrorCode::unavailable, [&] {
        run_batches({0, 1}, 2, run, [](std::size_t /*batch*/, double /*share*/) {});
    });
    EXPECT_EQ(heard, ErrorCode::cancelled);
}

}  // namespace
}  // namespace blindfit::testing
