#include <fmt/format.h>

#include "log/logs.hpp"

namespace blindfit::testing {
namespace {

const std::string plain_table =
    "case,activity,timestamp\n"
    "NA,b,2024-03-13 10:00:00\n"
    "007,a,2024-03-14 09:00:00\n"
    "NA,a,2024-03-13 09:00:00\n"
    "7,b,2024-03-15 09:00:00\n";
const std::string plain_cases = "NA=a,b 007=a 7=b";

std::string with_header(const std::string& header) {
    return replace_all(plain_table, "case,activity,timestamp", header);
}

TEST(Csv, IdsAreTextAndRowsAreGroupedAndSorted) {
    EXPECT_EQ(cases_of(plain_table), plain_cases);
    EXPECT_EQ(notes_of(replace_all(plain_table, "007", "008")),
              "note: read with separator ',', case 'case', activity 'activity', time 'timestamp'\n");
}

TEST(Csv, SeparatorsLineEndsAndPaddingAreDetected) {
    const std::string semicolons = replace_all(plain_table, ",", ";");
    for (const std::string& file :
         {semicolons, replace_all(plain_table, ",", "\t"), replace_all(plain_table, ",", " | "),
          replace_all(plain_table, "\n", "\r\n"), replace_all(plain_table, "\n", "\r"),
          replace_all(plain_table, "\n", ",\n\n"), "sep=;\r\n" + semicolons + ";;\n;;\n",
          "Orders, \"March\n\n" + plain_table, replace_all(plain_table, "NA", "\"NA\""),
          plain_table + "case,activity,timestamp\n", plain_table.substr(0, plain_table.size() - 1)}) {
        EXPECT_EQ(cases_of(file), plain_cases) << file;
    }
    EXPECT_EQ(cases_of(replace_all(plain_table, ",", "~"), {.separator = "~"}), plain_cases);
    EXPECT_THAT(log_refusal(plain_table, {.separator = "ab"}, ErrorCode::invalid_usage), mentions("--separator"));
}

TEST(Csv, QuotesHoldSeparatorsQuotesAndLineBreaks) {
    const std::string file = "case;activity\nc;\"x;y\"\nc;\"say \"\"no\"\"\"\nc;\"two\r\nlines\"\nc;5\" nail\n";
    EXPECT_EQ(cases_of(file), "c=x;y,say \"no\",two lines,5\" nail");
    EXPECT_THAT(notes_of(file), mentions("rows keep their order"));
    EXPECT_THAT(log_refusal(file + "c\n"), mentions("f:7: "));
}

TEST(Csv, HeadersOfTheUsualToolsAreRecognised) {
    for (const char* header : {"case:concept:name,concept:name,time:timestamp", "Case ID,Activity,Complete Timestamp",
                               "_CASE_KEY,ACTIVITY_EN,EVENTTIME", " CASE_ID , activity name,end_time"}) {
        EXPECT_EQ(cases_of(with_header(header)), plain_cases) << header;
    }
    EXPECT_EQ(cases_of(",case,activity,start_time,end_time\n0,c,long,2024-03-01,2024-03-20\n"
                       "1,c,short,2024-03-02,2024-03-03\n"),
              "c=short,long");
}

TEST(Csv, UnknownOrDoubledHeadersAreListedForTheUser) {
    const std::string file = with_header("patient,handling,when");
    EXPECT_THAT(log_refusal(file), mentions("'patient', 'handling', 'when'", "--case-column"));
    const LogOptions named{.case_column = "Patient", .activity_column = "handling"};
    EXPECT_EQ(cases_of(file, named), plain_cases);
    EXPECT_THAT(notes_of(file, named), mentions("time 'when'"));
    EXPECT_THAT(log_refusal(file, {.case_column = "pateint"}, ErrorCode::invalid_usage), mentions("mean 'patient'"));
    EXPECT_THAT(log_refusal(with_header("case,activity,Activity")), mentions("columns 2 and 3"));
    EXPECT_THAT(log_refusal("case,activity,x,y\nc,a,2024-03-13,2024-03-14\n"), mentions("which of 'x', 'y'"));
    EXPECT_EQ(cases_of(plain_table, {.timestamp_column = "none"}), "NA=b,a 007=a 7=b");
}

TEST(Csv, OrderIsByInstantThenSortingNumberThenRow) {
    EXPECT_EQ(cases_of("case,activity,time,_SORTING\n"
                       "c,e,2024-03-13T09:00:00.000000002Z,1\n"
                       "c,c,2024-03-13T09:00:00Z,100\n"
                       "c,d,2024-03-13T10:00:00+01:00,100\n"
                       "c,b,2024-03-13T09:00:00Z,20\n"
                       "c,a,2024-03-13T11:59:00+03:00,500\n"),
              "c=a,b,c,d,e");
    EXPECT_THAT(notes_of("case,activity,_SORTING\nc,a,1\nc,b,\n"), mentions("warning", "is empty in 1 row"));
}

TEST(Csv, DayAndMonthAreSettledForTheWholeColumn) {
    const std::string file = "case,activity,time\nc,a,01/02/2024 9:00\nc,b,02/01/2024 9:00\n";
    EXPECT_THAT(log_refusal(file), mentions("day/month order of 'time' is ambiguous", "--timestamp-format"));
    EXPECT_EQ(cases_of(file, {.timestamp_format = "day-first"}), "c=b,a");
    EXPECT_EQ(cases_of(file, {.timestamp_format = "%m/%d/%Y %H:%M"}), "c=a,b");
    EXPECT_EQ(cases_of(file + "d,a,13/01/2024 9:00\n"), "c=b,a d=a");
    EXPECT_EQ(cases_of(file + "d,a,01/13/2024 9:00\n"), "c=a,b d=a");
    EXPECT_THAT(log_refusal(file + "d,a,13/01/2024 9:00\nd,a,01/13/2024 9:00\n"), mentions("f:", "13"));
    const std::string harmless = replace_all(file, "02/01", "01/01");
    EXPECT_EQ(cases_of(harmless), "c=b,a");
    EXPECT_THAT(log_refusal(harmless, {.from = "2024-01-15"}), mentions("ambiguous"));
}

TEST(Csv, TimesMayBeNumbersOrSplitOverTwoColumns) {
    for (const char* rows : {"c,b,10\nc,a,9\n", "c,b,45364.5\nc,a,45364.25\n", "c,b,1710320401\nc,a,1710320400\n",
                             "c,b,1710320400001\nc,a,1710320400000\n"}) {
        EXPECT_EQ(cases_of(std::string("case,activity,time\n") + rows), "c=a,b") << rows;
    }
    EXPECT_EQ(cases_of("case,activity,date,time\nc,d,2024-03-14,08:00\nc,b,2024-03-13,10:00\nc,a,2024-03-13,9:00\n"),
              "c=a,b,d");
}

TEST(Csv, IdsThatASpreadsheetRoundedBringAWarning) {
    for (const std::string id : {"1.23457E+11", "1,23457E+11", "1E+15"}) {
        EXPECT_THAT(notes_of(fmt::format("case;activity\n7;a\n{0};a\n{0};b\n", id)),
                    mentions("warning", "2 rows, first on line 3", "merged"));
    }
    EXPECT_THAT(notes_of("case;activity\n1E5;a\nE+1;a\nAE+1;a\n"), ::testing::Not(mentions("warning")));
}

TEST(Csv, StrayQuotesThatSwallowRowsBringAWarning) {
    for (const char* rows : {"1,a,\"5 inch,x\n1,b,,x\n2,a,6 inch\",x\n", "1,a,\"5 inch,x\r\n2,a,6 inch\",x\r\n"}) {
        EXPECT_THAT(notes_of(std::string("case,activity,note,by\n") + rows),
                    mentions("warning", "line 2", "stray quote"));
    }
    EXPECT_THAT(notes_of("case,activity,note,by\n1,a,\"Dear Ann,\nthanks, and goodbye\",x\n"),
                ::testing::Not(mentions("warning")));
}

TEST(Csv, ActivityThatHoldsItsLifecycleGetsNoSecondOne) {
    EXPECT_EQ(cases_of("case,activity\nc,a+start\nc,a+complete\nc,x+y\n", {.lifecycle = Lifecycle::label}),
              "c=a+start,a+complete,x+y+complete");
}

TEST(Csv, BadRowIsRefusedByLineAndColumnUnlessSkippingIsAskedFor) {
    const std::vector<std::pair<const char*, const char*>> cases{
        {",a,2024-03-13\n", "column 1 ('case') is empty"}, {"c, ,2024-03-13\n", "column 2 ('activity') is empty"},
        {"c,a,\n", "column 3 ('timestamp') is empty"},     {"c,a,27:48.1\n", "column 3 ('timestamp') holds '27:48.1'"},
        {"c,a,2024-02-30\n", "holds '2024-02-30'"},        {"c,a\n", "2 fields where 3"},
        {"c,a,b,2024-03-13\n", "4 fields where 3"}};
    for (const auto& [row, cause] : cases) {
        EXPECT_THAT(log_refusal(plain_table + row), mentions("f:6: ", cause, "--skip-bad-rows"));
        EXPECT_EQ(cases_of(plain_table + row, {.skip_bad_rows = true}), plain_cases);
        EXPECT_THAT(notes_of(plain_table + row, {.skip_bad_rows = true}), mentions("warning: skipped 1 of 5 rows"));
    }
    EXPECT_THAT(log_refusal(plain_table + "c,\"a,2024\n", {.skip_bad_rows = true}), mentions("f:6: ", "never closed"));
    EXPECT_THAT(log_refusal(plain_table + "c,\"a\"b,2024\n"), mentions("f:6: ", "closing quote"));
    EXPECT_THAT(log_refusal("case,activity\n"), mentions("no rows"));
}

TEST(Csv, EveryCutInsideTheLastRowIsRefused) {
    for (std::size_t size = plain_table.rfind("7,b") + 1; size < plain_table.size() - 1; ++size) {
        EXPECT_THAT(log_refusal(plain_table.substr(0, size)), ::testing::StartsWith("f:")) << size;
    }
    EXPECT_THAT(notes_of("case,activity\nc,regis"), mentions("cut short"));
}

}  // namespace
}  // namespace blindfit::testing
