#include <fmt/format.h>

#include "log/logs.hpp"

namespace blindfit::testing {
namespace {

TEST(LifecycleWords, UsualSpellingsOfStartAndCompletionAreKnown) {
    for (const auto& [start, end] : std::map<std::string, std::string>{{"Started", "Completed"},
                                                                       {"START", "END"},
                                                                       {"TASK_STARTED", "TASK_COMPLETED"},
                                                                       {"begin", "finished"},
                                                                       {"Running", "Finished"},
                                                                       {"start", "success"},
                                                                       {"In Progress", "Closed"},
                                                                       {"Scheduled", "COMPLETE"}}) {
        const std::string file = fmt::format("case,activity,lifecycle\nk,a,{}\nk,a,{}\n", start, end);
        EXPECT_EQ(cases_of(file), "k=a") << file;
        EXPECT_THAT(notes_of(file), ::testing::Not(mentions("warning"))) << file;
    }
}

TEST(LifecycleWords, WorkThatMayCountTwiceBringsAWarning) {
    EXPECT_THAT(notes_of("case,activity,lifecycle\nk,a,start\nk,a,fertig\n"), mentions("warning: kept all 2 events"));
    EXPECT_THAT(notes_of("case,activity,lifecycle\nk,a,S\nk,a,C\n"), mentions("warning: kept all 2 events"));
    EXPECT_EQ(cases_of("case,activity,lifecycle\nk,a,In Progress\nk,b,Closed\n"), "k=a,b");
}

TEST(MissingValues, MeanNoLifecycleAndNoTime) {
    for (const std::string word : {"NA", "nan", "NaT", "<NA>", "None", "NULL", "\\N"}) {
        EXPECT_EQ(cases_of("case,activity,lifecycle\nk,a,complete\nk,b," + word + "\n"), "k=a,b");
        EXPECT_THAT(log_refusal("case,activity,time\nk,a," + word + "\n"), mentions("f:2: ", "stands for no time"));
    }
    EXPECT_EQ(cases_of("case,activity,lifecycle\nk,a,complete\nk,b,NONE\nk,c,-\n"), "k=a,b,c");
    const std::string complete = xes_event("a", xes_attribute("lifecycle:transition", "complete"));
    EXPECT_EQ(
        cases_of(xes_log(xes_trace("k", complete + xes_event("b", "<float key='lifecycle:transition' value='nan'/>")))),
        "k=a,b");
}

TEST(MissingValues, StayTextAsIdsAndActivitiesWithAWarning) {
    EXPECT_EQ(cases_of("case,activity\nNULL,NA\n"), "NULL=NA");
    EXPECT_THAT(notes_of("case,activity\nNULL,NA\n"),
                mentions("counts as the id of a case", "'NA' counts as an activity"));
}

TEST(MissingValues, RowWithAStartAndNoCompletionIsWorkThatStillRuns) {
    const std::string head = "PROC_INST_ID_,ACT_NAME_,START_TIME_,END_TIME_\nk,a,2023-05-02 09:00,2023-05-02 10:00\n";
    for (const char* end : {"", "NULL", "NaT", "0000-00-00 00:00:00"}) {
        const std::string file = head + "k,b,2023-05-02 10:00," + end + "\n";
        EXPECT_EQ(cases_of(file), "k=a");
        EXPECT_THAT(notes_of(file), mentions("note: dropped the rows that have started", "--ongoing"));
        EXPECT_EQ(cases_of(file, {.lifecycle = Lifecycle::all}), "k=a,b");
    }
    EXPECT_THAT(notes_of(head + "k,b,2023-05-01 10:00,\n"), mentions("warning", "later work has completed"));
}

}  // namespace
}  // namespace blindfit::testing
