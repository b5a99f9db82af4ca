#include <gmock/gmock.h>

#include <cmath>

#include "core/wording.hpp"
#include "json/writer.hpp"
#include "report/report.hpp"

namespace blindfit {
namespace {

using ::testing::HasSubstr;
using ::testing::Not;

CheckResult one_case(const std::string& id, const TokenCounts& counts, std::optional<double> fitness) {
    CheckResult result;
    result.engine = "clear";
    result.totals = counts;
    result.log_fitness = result.average_trace_fitness = fitness;
    result.activities = {"a"};
    result.variants.push_back({.trace = {ActivityId{0}}, .cases = 1, .counts = counts, .fitness = fitness});
    result.cases.push_back({id, 0});
    return result;
}

std::string csv_field(const std::string& id) {
    const std::string csv = result_csv(one_case(id, {2, 2, 1, 1}, 0.5));
    const std::size_t start = csv.find('\n') + 1;
    return csv.substr(start, csv.rfind(",false,0.5,2,2,1,1,") - start);
}

TEST(Csv, NoCellStartsAFormula) {
    EXPECT_EQ(csv_field("=1+1"), "'=1+1");
    EXPECT_EQ(csv_field("-1+1"), "'-1+1");
    EXPECT_EQ(csv_field(" @SUM(1)"), "' @SUM(1)");
    EXPECT_EQ(csv_field("\uff1d"
                        "1"),
              "'\uff1d"
              "1");
    EXPECT_EQ(csv_field("a;=1+1"), "\"a;'=1+1\"");
    EXPECT_EQ(csv_field("\t=1+1"), "\"\t'=1+1\"");
}

TEST(Csv, OtherTextIsKept) {
    EXPECT_EQ(csv_field("007"), "007");
    EXPECT_EQ(csv_field("-12"), "-12");
    EXPECT_EQ(csv_field("<script>"), "<script>");
    EXPECT_EQ(csv_field("a,\"b\"\nc"), "\"a,\"\"b\"\"\nc\"");
}

TEST(Csv, AKeptColumnNeverTakesTheNameOfOneOfOurs) {
    CheckResult result = one_case("1", {2, 2, 1, 1}, 0.5);
    result.attribute_names = {"variant", "region"};
    result.cases[0].attributes = {"v", "r"};
    EXPECT_THAT(result_csv(result), HasSubstr(",case:variant,region\n"));
}

TEST(Summary, ANearMissIsNotRoundedUpToPerfect) {
    const std::string text = summary_text(one_case("1", {1000000, 1000000, 1, 1}, 0.999999));
    EXPECT_THAT(text, HasSubstr("0.9999\n"));
    EXPECT_THAT(text, Not(HasSubstr("1.0000")));
}

TEST(Summary, ThePapersCountingKeepsItsSignsAndPointsToTheStandardOne) {
    CheckResult result = one_case("e", {-1, 2, 2, 1}, std::nullopt);
    result.counting = Counting::paper;
    const std::string text = summary_text(result);
    EXPECT_THAT(text, HasSubstr("-1 produced"));
    EXPECT_THAT(text, HasSubstr("undefined"));
    EXPECT_THAT(text, HasSubstr("--counting"));
}

TEST(Summary, ALongTraceShowsItsEnd) {
    CheckResult result = one_case("1", {2, 2, 1, 1}, 0.5);
    result.activities.emplace_back("last");
    result.variants[0].trace.assign(500, ActivityId{0});
    result.variants[0].trace.push_back(ActivityId{1});
    EXPECT_THAT(summary_text(result), ::testing::ContainsRegex(R"(  \.\.\.( > a){5,12} > last)"));
}

TEST(JsonText, IsValidAndCannotSteerATerminal) {
    EXPECT_EQ(json_of("a\"\\\n\x1b\u009b\u00e9").text, "\"a\\\"\\\\\\u000a\\u001b\\u009b\u00e9\"");
    EXPECT_THAT(json_of("\xff").text, Not(HasSubstr("\xff")));
    EXPECT_EQ(json_of(1.0).text, "1.0");
    EXPECT_EQ(json_of(std::nan("")).text, "null");
}

TEST(Wording, UnitsChangeWhereRoundingReachesThem) {
    EXPECT_EQ(format_count(1002003), "1,002,003");
    EXPECT_EQ(format_bytes(999), "999 B");
    EXPECT_EQ(format_bytes(999999), "1.0 MB");
    EXPECT_EQ(format_seconds(0.254), "0.25 s");
    EXPECT_EQ(format_seconds(59.7), "1 min 0 s");
    EXPECT_EQ(format_seconds(7800), "2 h 10 min");
}

}  // namespace
}  // namespace blindfit
