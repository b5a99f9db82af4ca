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
              "keep them with \u201cLifecycle\u201d set to \u201cAll events\u201d, or see \u201cFrom\u201d");
}

TEST(Spelling, ThePageGivesNoAdviceThatItCannotFollow) {
    const auto in_page = [](const Message& message) { return spell(message, Spelling::page); };
    EXPECT_EQ(in_page(compose("a net; give it with {}", option::model)), "a net");
    EXPECT_EQ(in_page(compose("see ({}, {}), or {}", option::sheet, option::literal_labels, option::to)),
              "see (\u201cSheet\u201d), or \u201cTo\u201d");
    EXPECT_EQ(in_page(compose("with {} or {}, it is faster", option::to, option::jobs.with(3))), "");
    EXPECT_EQ(in_page(compose("{} shows more", option::disclose.with("markings"))),
              "the model owner's setting 'disclose markings' shows more");
}

TEST(Spelling, AUsersTextStaysWhateverItSays) {
    const std::string hostile = "it's --to ' --from {} " + std::string(2000, 'x');
    const Error error(ErrorCode::io, compose("{}: see {}", hostile, option::to));
    EXPECT_EQ(spell(message_of(error), Spelling::python), hostile + ": see to_time=");
    EXPECT_EQ(spell(message_of(Error(ErrorCode::io, hostile)), Spelling::python), hostile);
}

}  // namespace
}  // namespace blindfit
