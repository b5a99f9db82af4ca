#include "log/logs.hpp"

namespace blindfit::testing {
namespace {

TEST(TableRows, IdsThatAreEqualAsNumbersStayApartWithAWarning) {
    const std::string file = "case,activity\n1,a\n1.0,b\n001,c\n02,a\n1.5,a\n10,a\n";
    EXPECT_EQ(cases_of(file), "1=a 1.0=b 001=c 02=a 1.5=a 10=a");
    EXPECT_THAT(notes_of(file), mentions("warning: the ids of 3 cases"));
    EXPECT_THAT(notes_of("case,activity\n01,a\n02,a\n"), ::testing::Not(mentions("warning")));
}

TEST(TableRows, TitleThatNamesColumnsYieldsToTheHeader) {
    EXPECT_EQ(cases_of("Case,All,Activity,All\n\nCase ID,Activity,Time\nk,a,2023-05-02\n"), "k=a");
    EXPECT_EQ(cases_of("case,activity,kind,state\n1,task,case,complete\n"), "1=task");
}

}  // namespace
}  // namespace blindfit::testing
