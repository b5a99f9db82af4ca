#include "options/spelling.hpp"

#include <gtest/gtest.h>

namespace blindfit {
namespace {

TEST(Spelling, EachFrontEndHasItsOwnWordsForAnOption) {
    const Message advice =
        compose("keep them with {}, or see {} ({})", option::lifecycle.with("all"), option::from, option::jobs.with(3));
    const Message message = compose("{:>4}: {}", 7, advice) + compose("; {}", option::report);
    EXPECT_EQ(spell(message, Spelling::command),
              "   7: keep them with --lifecycle all, or see --from (--jobs 3); --report");
    EXPECT_EQ(spell(message, Spelling::python),
              R"(   7: keep them with lifecycle="all", or see from_time= (jobs=3); --report)");
    EXPECT_EQ(spell(advice, Spelling::cpp),
              "keep them with LogOptions::lifecycle = all, or see LogOptions::from (CheckOptions::jobs = 3)");
    EXPECT_EQ(spell(advice, Spelling::page),
              "keep them with \u201cLifecycle\u201d all, or see \u201cFrom\u201d (\u201cJobs\u201d 3)");
}

TEST(Spelling, AUsersTextStaysWhateverItSays) {
    const std::string hostile = "it's --to ' --from {} " + std::string(2000, 'x');
    const Error error(ErrorCode::io, compose("{}: see {}", hostile, option::to));
    EXPECT_EQ(spell(message_of(error), Spelling::python), hostile + ": see to_time=");
    EXPECT_EQ(spell(message_of(Error(ErrorCode::io, hostile)), Spelling::python), hostile);
}

}  // namespace
}  // namespace blindfit
