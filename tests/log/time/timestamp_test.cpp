#include "log/time/timestamp.hpp"

#include "log/logs.hpp"

namespace blindfit::testing {
namespace {

constexpr std::int64_t afternoon = 1710335100;  // 2024-03-13T13:05:00Z

std::int64_t seconds_of(std::string_view text, const TimeFormat& format = {}) {
    return parse_time(text, format).value_or(Instant{-1}).seconds;
}

TEST(Timestamp, OrdinarySpellingsGiveOneInstant) {
    for (const char* text :
         {"2024-03-13T13:05:00Z", "2024-03-13 13:05", "2024/03/13 13:05:00.000", "2024-03-13T14:05:00+01:00",
          "2024-03-13 08:05:00-0500", "2024-03-13T14:05+01:00[Europe/Paris]", "20240313130500", "20240313T130500Z",
          "13 March 2024 13:05", "Mar 13, 2024 1:05 PM", "13-Mar-24 13:05", "Wed Mar 13 14:05:00 CET 2024",
          "Wed, 13 Mar 2024 13:05:00 GMT", "March 13th, 2024 at 1:05\u202fpm"}) {
        EXPECT_EQ(seconds_of(text), afternoon) << text;
    }
    for (const char* text : {"13-03-2024:13.05", "13.3.24 13:05", "13/03/24 1:05:00 p.m."}) {
        EXPECT_EQ(seconds_of(text, {DateOrder::day_first}), afternoon) << text;
        EXPECT_EQ(seconds_of(text), -1) << text;
    }
    EXPECT_EQ(seconds_of("3/13/2024 1:05 PM", {DateOrder::month_first}), afternoon);
    EXPECT_EQ(seconds_of("2024-03-13 12:05 AM"), afternoon - 13 * 3600);
    EXPECT_EQ(parse_time("2024-03-13 13:05:00,02")->nanoseconds, 20'000'000);
}

TEST(Timestamp, WhatIsNoRealTimeIsNotRead) {
    for (const char* text : {"", "?", "27:48.1", "2023-02-29", "2024-13-01", "2024-03-13 25:00", "2024-03-13 09:60",
                             "2024-03-13 13:05 PM", "2024-03-13 09:00 CST", "2024-03-13 soon", "########"}) {
        EXPECT_EQ(seconds_of(text), -1) << text;
    }
}

TEST(Timestamp, HalfOfDayCountsWhereverItStands) {
    const TimeFormat first = parse_time_format("%F %p %I:%M");
    EXPECT_EQ(seconds_of("2024-03-13 PM 01:05", first), afternoon);
    EXPECT_EQ(seconds_of("2024-03-13 P.M. 13:05", first), afternoon);
    EXPECT_EQ(seconds_of("2024-03-13 PM 12:05", first), afternoon - 3600);
    EXPECT_EQ(seconds_of("2024-03-13 AM 12:05", first), afternoon - 13 * 3600);
    EXPECT_EQ(seconds_of("2024-03-13 01:05", first), -1);
    for (const TimeFormat& format : {TimeFormat(), parse_time_format("%F %I:%M %z %p")}) {
        EXPECT_EQ(seconds_of("2024-03-13 02:05 +01:00 PM", format), afternoon);
    }
}

TEST(Timestamp, PatternIsFollowedToTheLetter) {
    const TimeFormat format = parse_time_format("%y%d%m %Hh%M %z");
    EXPECT_EQ(seconds_of("241303 15h05 +02:00", format), afternoon);
    EXPECT_EQ(seconds_of("2024-03-13 13:05", format), -1);
    for (const char* pattern : {"yyyy-MM-dd", "%Q", "%Y%"}) {
        EXPECT_THAT(error_of(ErrorCode::invalid_usage, [&] { return parse_time_format(pattern); }),
                    mentions("%d/%m/%Y"));
    }
}

}  // namespace
}  // namespace blindfit::testing
