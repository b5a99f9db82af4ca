#include <array>

#include "log/logs.hpp"

namespace blindfit::testing {
namespace {

using ::testing::Not;

TEST(Order, StartsSettleEqualCompletions) {
    const std::string rows = "\nk,b,2023-05-02 11:00,2023-05-02 11:00\nk,a,2023-05-02 10:00,2023-05-02 11:00\n";
    for (const char* headers : {"Start Timestamp,Complete Timestamp", "START_TIME_,END_TIME_", "started_at,ended_at",
                                "start_timestamp,time:timestamp", "Work began (start),Timestamp"}) {
        expect_in_order(std::string("case,activity,") + headers + rows, "k=a,b");
    }
    expect_in_order("case,activity,from,time" + rows, "k=a,b", {.order_column = "from"});
    expect_in_order("case,activity,start,end" + rows, "k=b,a", {.order_column = "none"});
    expect_in_order(
        "case,activity,Start Date,Start Time,End Date,End Time\n"
        "k,b,2023-05-02,08:00,2023-05-02,11:00\nk,a,2023-05-01,10:00,2023-05-02,11:00\n",
        "k=a,b");
    EXPECT_THAT(log_refusal("case,activity,start,end\nk,a,01/02/2023,05/05/2023\nk,b,02/01/2023,05/05/2023\n"),
                mentions("ambiguous"));
}

TEST(Order, NumbersSettleEqualTimes) {
    const std::string rows = "\nk,b,2023-05-02,10\nk,a,2023-05-02,9\nk,c,2023-05-03,11\n";
    for (const char* header : {".order", "_SORTING", "Seq No", "event_order", "Sort Nr"}) {
        expect_in_order(std::string("case,activity,time,") + header + rows, "k=a,b,c");
    }
    expect_in_order("case,activity,time,n" + rows, "k=a,b,c", {.order_column = "n"});
    expect_in_order("case,activity,sequence\nk,b,2\nk,a,1\n", "k=a,b");
    EXPECT_THAT(log_refusal("case,activity,n\nk,a,x\n", {.order_column = "n"}), mentions("f:2: ", "no number"));
}

void expect_doubt(const std::string& file, const std::string& cases, const std::string& words) {
    EXPECT_EQ(cases_of(file), cases) << file;
    EXPECT_THAT(notes_of(file), mentions("warning", words)) << file;
}

TEST(Order, OnlyWholeWordsNameAnOrderAndVagueOnesOverturnRowsWithAWarning) {
    const std::string rows = "\nk,a,2023-05-02,9\nk,b,2023-05-02,5\n";
    for (const char* header : {"Work Order", "purchaseOrder", "Ressort", "Consequence", "Border"}) {
        expect_in_order(std::string("case,activity,time,") + header + rows, "k=a,b");
    }
    for (const char* header : {"Order", "Position", "lineSeq", "TASK_ORDER"}) {
        expect_doubt(std::string("case,activity,time,") + header + rows, "k=b,a", "overturned");
    }
    expect_in_order("case,activity,time,Order\nk,a,2023-05-02,1\nk,b,2023-05-02,2\n", "k=a,b");
    expect_doubt("case,activity,time,id" + rows, "k=a,b", "the rows and 'id' disagree");
}

TEST(Order, StartsThatMayNotBeTheEventsOwnAreDoubted) {
    const auto table = [](const std::string& headers) {
        return "case,activity,time," + headers +
               "\nk,a,2023-05-02 11:00,2023-05-02 10:00,1\nk,b,2023-05-02 11:00,2023-05-02 09:00,2\n";
    };
    expect_in_order(table("Actual Start,n"), "k=b,a");
    expect_in_order(table("Planned Start,Sequence"), "k=a,b");
    expect_doubt(table("Shift Start,n"), "k=b,a", "'Shift Start' overturned");
    expect_doubt(table("Start,Sequence"), "k=b,a", "'Start' and 'Sequence' disagree");
}

TEST(Order, LongRanksKeepEveryDigit) {
    expect_in_order("case,activity,_SORTING\nk,b,1700000000000000003\nk,a,1700000000000000002\n", "k=a,b");
}

TEST(Order, TiesThatAreAllInOrderOfNameAreDoubted) {
    const std::string head = "case,activity,time\nk,z,2023-05-01\nk,a,2023-05-02\n";
    expect_doubt(head + "k,b,2023-05-02\nk,c,2023-05-02\nk,d,2023-05-02\n", "k=z,a,b,c,d", "doubtful in 1 case");
    expect_in_order(head + "k,c,2023-05-02\nk,b,2023-05-02\nk,d,2023-05-02\n", "k=z,a,c,b,d");
}

TEST(Order, GuessedNumbersThatTheTimesContradictAreNotUsed) {
    expect_in_order("case,activity,time,Order\nk,a,2023-05-02,9\nk,b,2023-05-02,5\nk,c,2023-05-03,1\n", "k=a,b,c");
}

TEST(Order, FileThatRunsNewestFirstHasItsTiesReadUpwards) {
    const std::string file = "case,activity,time\nk,c,2023-05-04\nm,b,2023-05-03\nk,b,2023-05-03\nk,a,2023-05-03\n";
    expect_in_order(file, "k=a,b,c m=b");
    EXPECT_THAT(notes_of(file), mentions("newest first", "1 case"));
    EXPECT_EQ(cases_of(file, {.order_column = "none"}), "k=b,a,c m=b");
}

TEST(Order, TiesThatOnlyRowsSettleAreDoubtedWhereTheRowsCannotBeBelieved) {
    const std::string tied = "case,activity,time\nk,a,2023-05-03\nk,b,2023-05-03\n";
    expect_in_order(tied + "k,c,2023-05-04\n", "k=a,b,c");
    for (const char* rows : {"k,c,2023-05-01\nk,d,2023-05-09\n", "m,b,2023-05-04\nm,a,2023-05-05\n"}) {
        EXPECT_THAT(notes_of(tied + rows), mentions("warning", "doubtful in 1 case (first 'k')")) << rows;
        EXPECT_THAT(notes_of(tied + rows, {.order_column = "none"}), Not(mentions("warning")));
    }
}

TEST(Order, DayAndTimeOfDayAreJoinedInEverySpelling) {
    const auto table = [](const std::string& headers, const std::array<std::string, 3>& times) {
        return "case,activity," + headers + "\nk,c," + times[2] + "\nk,a," + times[0] + "\nk,b," + times[1] + "\n";
    };
    for (const auto& times : std::vector<std::array<std::string, 3>>{
             {"20230502,093000", "20230502,140000", "20230503,000005"},
             {"20230502,93000", "20230502,140000", "20230503,5"},
             {"20230502.0,93000.0", "20230502.0,140000.0", "20230503.0,0.0"},
             {"2023-05-02,930", "2023-05-02,1400", "2023-05-03,5"},
             {"20230502,09:30", "20230502,14:00", "20230503,00:05"},
             {"2023-05-02,9.3", "2023-05-02,14.15", "2023-05-03,0.05"},
             {"45048,0.395833333333333", "45048,0.6", "45049,0"},
             {"2023-05-02,1899-12-30 09:30:00", "2023-05-02,1899-12-30 14:00:00", "2023-05-03,1899-12-30 00:05:00"}}) {
        for (const char* headers : {"Date,Time", "UDATE,UTIME", "Event Date,Event Time"}) {
            const std::string file = table(headers, times);
            expect_in_order(file, "k=a,b,c");
            EXPECT_EQ(parse_log(file, "f").cases[0].start, parse_time("2023-05-02 09:30")) << file;
        }
    }
    for (const char* headers :
         {"ERDAT,ERZET", "CPUDT,CPUTM", "BUDAT,CPUTM", "x,Time", "Datum,Uhrzeit", "Posting Date,Time"}) {
        EXPECT_EQ(cases_of(table(headers, {"20230502,93000", "20230502,140000", "20230503,5"})), "k=a,b,c") << headers;
    }
    const std::string day_first = table("Date,Time", {"2052023,93000", "2052023,140000", "13052023,5"});
    EXPECT_THAT(log_refusal(day_first), mentions("--timestamp-format"));
    expect_in_order(day_first, "k=a,b,c", {.timestamp_format = "%d%m%Y %H%M%S"});
    EXPECT_THAT(log_refusal(table("Date,Time", {"20230502,34299", "20230502,50499", "20230503,28899"})),
                mentions("another order by 'Date'"));
}

TEST(Order, MarksBetweenTheHourAndTheMinuteMayVary) {
    for (const char* time :
         {"2023-05-02/15:30:05", "2023/05/02/15/30/05", "2023-05-02_15-30-05", "2023-05-02 PM 03:30:05"}) {
        EXPECT_EQ(parse_time(time), parse_time("2023-05-02 15:30:05")) << time;
    }
    EXPECT_FALSE(parse_time("2023-05-02 PM"));
}

TEST(Order, DayWithNoTimeAmongTimesOfThatDayBringsAWarning) {
    const std::string file = "case,activity,time\nk,a,2023-05-02 09:15\nk,b,";
    for (const char* day : {"2023-05-02", "2023-05-02 00:00:00"}) {
        EXPECT_THAT(notes_of(file + day + "\n"), mentions("warning: the order of events", "1 case")) << day;
    }
    expect_in_order(file + "2023-05-03\n", "k=a,b");
}

TEST(Order, PlaceholderDatesAreNamedAndGiveNoTime) {
    for (const std::string day :
         {"1900-01-01", "1970-01-01", "1899-12-30", "1753-01-01", "0001-01-01", "2000-01-01", "9999-12-31"}) {
        const EventLog log = parse_log("case,activity,time\nk,a,2023-05-02\nk,b," + day + "\n", "f");
        EXPECT_THAT(spell(log.notes), mentions("warning", day, "1 case"));
        EXPECT_EQ(log.cases[0].start, parse_time("2023-05-02"));
    }
    expect_in_order("case,activity,time\nk,a,1970-01-01 01:00\nk,b,1970-01-02 01:00\n", "k=a,b");
}

}  // namespace
}  // namespace blindfit::testing
