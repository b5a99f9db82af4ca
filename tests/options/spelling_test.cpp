#include "options/spelling.hpp"

#include <gtest/gtest.h>

namespace blindfit {
namespace {

TEST(Spelling, FlagsBecomeKeywordsOrMembers) {
    constexpr std::string_view message = "keep them with --lifecycle all, or see --from (--to)";
    EXPECT_EQ(respell(message, Spelling::command), message);
    EXPECT_EQ(respell(message, Spelling::python), R"(keep them with lifecycle="all", or see from_time= (to_time=))");
    EXPECT_EQ(respell(message, Spelling::cpp),
              "keep them with LogOptions::lifecycle = all, or see LogOptions::from (LogOptions::to)");
}

TEST(Spelling, AUsersTextAndFileNamesStay) {
    EXPECT_EQ(respell("my --from file.csv: the log's 'a --to b' isn't --topical; see --to", Spelling::python),
              "my --from file.csv: the log's 'a --to b' isn't --topical; see to_time=");
}

}  // namespace
}  // namespace blindfit
