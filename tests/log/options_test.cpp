#include "log/labels/activity_map.hpp"
#include "log/labels/near_match.hpp"
#include "log/logs.hpp"
#include "log/messages.hpp"

namespace blindfit::testing {
namespace {

const std::string visits =
    "case,activity,time,case:site,clerk\n"
    "c,open,2024-03-12T23:30:00+01:00,north,x\n"
    "c,close,2024-03-20T09:00:00+01:00,north,y\n"
    "d,open,2024-03-13T00:30:00+01:00,,x\n"
    "d,wait,2024-03-13T10:00:00+01:00,south,x\n"
    "e,wait,2024-03-14T23:59:00+01:00,,\n";

TEST(LogOptions, PeriodKeepsWholeCasesByTheirStartOnTheLogsClock) {
    EXPECT_EQ(cases_of(visits, {.from = "2024-03-13"}), "d=open,wait e=wait");
    EXPECT_EQ(cases_of(visits, {.from = "2024-03-13T00:00Z"}), "e=wait");
    EXPECT_EQ(cases_of(visits, {.to = "2024-03-12"}), "c=open,close");
    EXPECT_THAT(notes_of(visits, {.from = "2024-03-14", .to = "2024-03-14"}), mentions("kept 1 of 3 cases"));
    EXPECT_THAT(log_refusal(visits, {.from = "2025-01-01"}), mentions("widen the period"));
    EXPECT_THAT(log_refusal("case,activity\nc,a\n", {.to = "2025-01-01"}), mentions("need a column of dates"));
    EXPECT_THAT(log_refusal(visits, {.from = "01/02/2024"}, ErrorCode::invalid_usage), mentions("is not a date"));
    EXPECT_THAT(log_refusal(visits, {.from = "2024-03-14", .to = "2024-03-13"}, ErrorCode::invalid_usage),
                mentions("swap"));
}

TEST(LogOptions, IgnoringKeepsTheCaseAndMappingRenamesOnce) {
    EXPECT_EQ(cases_of(visits, {.ignored_activities = {"wait"}}), "c=open,close d=open e=");
    EXPECT_EQ(cases_of(visits, {.activity_map = {{"open", "close"}, {"close", "open"}, {"wait", "open"}}}),
              "c=close,open d=close,open e=open");
    EXPECT_THAT(notes_of(visits, {.activity_map = {{"Open", "x"}}, .ignored_activities = {"clsoe"}}),
                mentions("did you mean 'open'", "did you mean 'close'"));
}

TEST(LogOptions, KeptColumnHasTheFirstValueOfEachCase) {
    const LogOptions options{.kept_columns = {"site", "clerk"}};
    EXPECT_EQ(cases_of(visits, options), "c[north][x]=open,close d[south][x]=open,wait e[][]=wait");
    EXPECT_THAT(notes_of(visits, options), mentions("warning: --keep-column 'clerk' changes within a case"));
}

TEST(LogOptions, LabelsLoseOddWhiteSpaceButKeepTheirCase) {
    const std::string file = "case,activity\nc,a b\nc,\" a \n b\"\nc,A b\n";
    EXPECT_EQ(cases_of(file), "c=a b,a b,A b");
    EXPECT_THAT(notes_of(file), mentions("differ only in white space", "differ only in letter case"));
}

TEST(ActivityMap, IsTwoColumnsWithAnOptionalHeader) {
    const std::map<std::string, std::string> expected{{"a, b", "é"}, {"c", "d"}};
    for (const char* file : {"\"a, b\",é\nc,d\n", "log;model\r\na, b;\xe9\r\nc;d;\r\n", "a,  b\té\n\nc\td"}) {
        EXPECT_EQ(parse_activity_map(file, "map"), expected) << file;
    }
    const std::vector<std::pair<std::string, const char*>> faults{
        {"a,b\nc\n", "map:2: a row of an activity map needs two names"},
        {"a,b\na,c\n", "map:2: 'a' is mapped to both"},
        {"", "empty"}};
    for (const auto& fault : faults) {
        EXPECT_THAT(error_of(ErrorCode::invalid_log, [&] { return parse_activity_map(fault.first, "map"); }),
                    mentions(fault.second));
    }
}

TEST(NearMatch, FindsLikelySlipsAndNothingFarFetched) {
    const std::vector<std::string> labels{"ship order", "check résumé", "pay"};
    for (const char* name : {"CHECK RÉSUMÉ", "check_résumé", "check résumé+complete", "chekc résumé"}) {
        EXPECT_THAT(suggestion(name, labels), mentions(labels[1])) << name;
    }
    const std::vector<std::string> brief{"pay"};
    for (const char* name : {"\u200bpay", "p\u00ada\u00ady", "pay\u200d\ufeff", "pay.", "pay\u3002"}) {
        EXPECT_THAT(suggestion(name, brief), mentions("'pay'")) << name;
    }
    EXPECT_EQ(suggestion("say", labels), "");
    EXPECT_EQ(suggestion("cancel order", labels), "");
}

TEST(NearMatch, OverlongNamesAreNotCompared) {
    const std::string longest(256, 'a');
    for (const auto& [name, candidate, matches] :
         {std::tuple(longest, std::string(256, 'A'), true), std::tuple(longest + ".", longest, false),
          std::tuple(longest, longest + ".", false)}) {
        const std::vector candidates{candidate};
        EXPECT_EQ(likely_matches(name, candidates, {}).size(), matches ? 1U : 0U);
    }
}

}  // namespace
}  // namespace blindfit::testing
