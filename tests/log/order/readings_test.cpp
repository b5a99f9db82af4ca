// Where a file can be read in two ways, it is read rightly or refused with the option that settles it.

#include <fmt/format.h>

#include "log/logs.hpp"

namespace blindfit::testing {
namespace {

std::string later_first(const std::string& headers, const std::string& later, const std::string& earlier) {
    return "case,activity," + headers + "\nc,b," + later + "\nc,a," + earlier + "\n";
}

/// Cases of one event each, more than any look at the first rows takes in.
std::string lone_events(const std::string& cells) {
    std::string rows;
    for (int id = 0; id < 500; ++id) {
        rows += fmt::format("lone{},a,{}\n", id, cells);
    }
    return rows;
}

TEST(Readings, FinerTimeBesideADayIsUsedWhereItIsPlain) {
    for (const std::string day : {"2024-03-13", "13.03.2024", "2024-03-13 00:00:00"}) {
        for (const char* headers : {"Date,Hour", "Date,Time of day", "Event Date,Uhrzeit"}) {
            expect_in_order(later_first(headers, day + ",11:00", day + ",10:00"), "c=a,b");
        }
    }
    expect_in_order(later_first("Date,Stamp", "2024-03-13,2024-03-13 11:00", "2024-03-13,2024-03-13 10:00"), "c=a,b");
    expect_in_order(later_first("Date,Uhrzeit", "2024-03-13,11:00", "2024-03-13,10:00"), "c=a,b",
                    {.timestamp_column = "Date"});
}

TEST(Readings, FinerTimeInDoubtIsRefusedOnlyIfItChangesATraceAndBothAdvicesWork) {
    for (const auto& [later, earlier] : std::map<std::string, std::string>{
             {"11:00", "10:00"}, {"2024-04-01 11:00", "2024-04-01 10:00"}, {"1710320500", "1710320400"}}) {
        const std::string file = later_first("Date,x", "2024-03-13," + later, "2024-03-13," + earlier);
        EXPECT_THAT(log_refusal(file), mentions("case 'c' has another order by 'x'", "--timestamp-column 'Date'"));
        expect_in_order(file, "c=a,b", {.timestamp_column = "x"});
        expect_in_order(file, "c=b,a", {.timestamp_column = "Date"});
        expect_in_order(later_first("Date,x", "2024-03-13," + earlier, "2024-03-13," + later), "c=b,a");
        expect_in_order(later_first("Date,x", "2024-03-14," + earlier, "2024-03-13," + later), "c=a,b");
    }
    expect_in_order(
        later_first("Date,Cost,Due,Duration", "2024-03-13,10.30,2024-04-02,02:00", "2024-03-13,2.5,2024-04-01,01:00"),
        "c=b,a");
}

TEST(Readings, NumbersThatGiveAnotherOrderAreRefused) {
    for (const auto& [name, file] : std::map<std::string, std::string>{
             {"Order", later_first("Order", "2", "1")},
             {"id", later_first("id", "2", "1")},
             {"Hour", later_first("Date,Hour", "2024-03-13,11", "2024-03-13,10")},
             {"ms", later_first("time,ms", "2024-03-13 09:00:00,900", "2024-03-13 09:00:00,100")}}) {
        EXPECT_THAT(log_refusal(file), mentions("another order by '" + name, "--order-column"));
        expect_in_order(file, "c=a,b", {.order_column = name});
        expect_in_order(file, "c=b,a", {.order_column = "none"});
    }
}

TEST(Readings, RowsStandBesideWhatMayBeTimesOnlyIfThoseAgree) {
    for (const auto& [later, earlier] : std::map<std::string, std::string>{{"1710320401", "1710320400"},
                                                                           {"20240314", "20240313"},
                                                                           {"15. März 2024", "14. März 2024"},
                                                                           {"09:31", "09:30"}}) {
        EXPECT_THAT(log_refusal(later_first("x", later, earlier)), mentions("'x'", "--timestamp-column 'none'"));
        expect_in_order(later_first("x", later, earlier), "c=b,a", {.timestamp_column = "none"});
        expect_in_order(later_first("x", later, later), "c=b,a");
    }
    expect_in_order(later_first("x", "1710320400", "1710320401"), "c=b,a");
    expect_in_order(later_first("x,y,z", "42,INV-2024-002,4500012346", "10.30,INV-2024-001,4500012345"), "c=b,a");
}

TEST(Readings, TimeThatIsNotTheEventsOwnDoesNotOrderThem) {
    EXPECT_THAT(log_refusal(later_first("Changed,End Date", "2023-05-02 10:00,2023-05-09 12:00",
                                        "2023-05-02 09:00,2023-05-09 12:00")),
                mentions("another order by 'Changed'"));
    expect_in_order(later_first("Opened,Edited", "2023-05-01,2023-05-03", "2023-05-01,2023-05-02"), "c=a,b");
    for (const char* headers : {"Date,Time", "Date,Timestamp"}) {
        expect_in_order(later_first(headers, "2023-05-03,2023-06-01 10:00", "2023-05-02,2023-06-01 15:00"), "c=a,b");
        expect_in_order(later_first(headers, "2023-05-02,2023-05-02 15:00", "2023-05-02,2023-05-02 10:00"), "c=a,b");
    }
}

TEST(Readings, TheWholeColumnIsJudged) {
    const std::string rows = "c,b,2024-03-13,11:00\nc,a,2024-03-13,10:00\n";
    EXPECT_THAT(log_refusal("case,activity,Date,x\n" + lone_events("2024-03-13,") + rows), mentions("by 'x'"));
    const std::string timed = "c,b,2024-03-13 11:00,2024-03-13 08:00\nc,a,2024-03-13 10:00,2024-03-13 09:00\n";
    EXPECT_THAT(cases_of("case,activity,time,Loaded\n" + lone_events("2024-03-13,2024-03-13 07:00") + timed),
                ::testing::EndsWith("c=a,b"));
    EXPECT_THAT(cases_of("case,activity,x\n" + lone_events("") + "c,a,start\nc,a,complete\n"),
                ::testing::EndsWith("c=a"));
}

TEST(Readings, AmAndPmInTheirOwnColumnAreJoined) {
    for (const std::string header : {"AM/PM", "x"}) {
        expect_in_order("case,activity,date,time," + header +
                            "\nk,c,2023-05-02,01:00,PM\nk,a,2023-05-02,12:10,AM\nk,b,2023-05-02,9:00,am\n",
                        "k=a,b,c");
    }
}

TEST(Readings, ZonesInTheirOwnColumnAreRefusedOnlyIfTheyChangeATrace) {
    const std::string file = later_first("time,UTC Offset", "2023-05-02 14:00,-05:00", "2023-05-02 15:00,+01:00");
    EXPECT_THAT(log_refusal(file), mentions("another order by 'UTC Offset'"));
    expect_in_order(file, "c=b,a", {.timestamp_column = "time"});
    expect_in_order(later_first("time,tz", "2023-03-27 14:00,CEST", "2023-03-24 15:00,CET"), "c=a,b");
    const std::string named =
        "case,activity,time,timezone\nk,a,2023-03-20 15:00,Europe/Berlin\nk,b,2023-03-27 16:00,Asia/Tokyo\n";
    expect_in_order(named, "k=a,b");
    EXPECT_THAT(log_refusal(replace_all(named, "03-27", "03-20")), mentions("another order by 'timezone'"));
}

TEST(Readings, TwelveHourClockThatContradictsTheRowsIsRefused) {
    for (const auto& [headers, day] :
         std::map<std::string, std::string>{{"time", "2024-03-14 "}, {"Date,Time", "14.03.2024,"}}) {
        const std::string file =
            fmt::format("case,activity,{0}\nk,a,{1}09:00\nk,b,{1}12:30\nk,c,{1}2:15\n", headers, day);
        EXPECT_THAT(log_refusal(file), mentions("12-hour clock", "case 'k'", "--timestamp-column none"));
        expect_in_order(file, "k=a,b,c", {.timestamp_column = "none"});
        EXPECT_THAT(cases_of(fmt::format("{}{}m,a,{}13:00\n", file, lone_events(day + "09:00"), day)),
                    ::testing::StartsWith("k=c,a,b"));
    }
    for (const std::string pattern : {"2024-03-14T{}:00:00Z", "14-MAR-24 {}.00.00", "20240314 {}0000"}) {
        const auto at = [&](const char* hour) { return fmt::format(fmt::runtime(pattern), hour); };
        EXPECT_THAT(log_refusal(later_first("time", at("11"), at("02")) + "m,a,2024-03-15\n"),
                    mentions("12-hour clock"));
    }
    expect_in_order("case,activity,time\nk,c,2024-03-14 11:00\nk,b,2024-03-14 09:00\nk,a,2024-03-14 07:00\n",
                    "k=a,b,c");
    EXPECT_THAT(log_refusal("case,activity,start,end\nk,b,2024-03-13 11:00,2024-03-13 01:00\n"),
                mentions("12-hour clock"));
    const std::string night = later_first("time", "2024-03-14 09:00", "2024-03-14 02:00");
    expect_in_order(night, "c=a,b", {.timestamp_format = "%F %H:%M"});
    expect_in_order(later_first("time", "2024-03-14 9:00 AM", "2024-03-14 2:00 AM"), "c=a,b");
    expect_in_order(later_first("time", "2024-03-14 11:00", "2024-03-14 09:00"), "c=a,b");
    expect_in_order(later_first("time", "2024-03-14 02:00", "2024-03-14 09:00"), "c=b,a");
}

TEST(Readings, DatesThatASpreadsheetHasSwappedAreRefused) {
    const std::string file = "case,activity,time\nk,a,2023-12-05\nk,b,13/05/2023\n";
    EXPECT_THAT(log_refusal(file), mentions("swapped", "--timestamp-format day-first"));
    expect_in_order(file, "k=b,a", {.timestamp_format = "day-first"});
    expect_in_order(file + "m,a,2023-12-13\n", "k=b,a m=a");
    expect_in_order(file + "m,a,01/05/2023\n", "k=b,a m=a");
    const std::string one_form = "case,activity,time\nk,a,2024-11-03\nk,b,2024-12-03\nk,c,2024-03-13\n";
    EXPECT_THAT(log_refusal(one_form), mentions("swapped", "--timestamp-format day-first"));
    expect_in_order(one_form, "k=c,a,b", {.timestamp_format = "day-first"});
    expect_in_order(one_form + "m,b,2024-03-15\nm,a,2024-03-14\n", "k=c,a,b m=a,b");
}

}  // namespace
}  // namespace blindfit::testing
