#include "saved_result/saved_result.hpp"

#include <gmock/gmock.h>

#include <nlohmann/json.hpp>

#include "core/files.hpp"
#include "support/errors.hpp"
#include "support/files.hpp"

namespace blindfit {
namespace {

using ::testing::ElementsAre;
using ::testing::HasSubstr;

/// As release 0.1.0 wrote it. Later releases must go on reading it.
std::string stored_sample() {
    return read_file(testing::source_path("tests/report/samples/result-v1.json"), SIZE_MAX);
}

std::string sample_with(std::string_view old_text, std::string_view new_text) {
    std::string text = stored_sample();
    return text.replace(text.find(old_text), old_text.size(), new_text);
}

std::string refusal_of(const std::string& text) {
    return testing::error_of(ErrorCode::invalid_file, [&] { return parse_result(text, "r.json"); });
}

TEST(SavedResult, TheStoredSampleIsRead) {
    const SavedResult saved = parse_result(stored_sample(), "sample");
    const CheckResult& result = saved.result;
    EXPECT_EQ(result.disclosure, Disclosure::markings);
    EXPECT_EQ(result.totals, (TokenCounts{13, 13, 2, 2}));
    ASSERT_EQ(result.cases.size(), 4U);
    EXPECT_EQ(result.cases[2].id, "caf\u00e9 \"3\"");
    EXPECT_THAT(result.cases[2].attributes, ElementsAre("West"));
    const VariantResult& variant = result.variants.at(result.cases[2].variant);
    EXPECT_FALSE(variant.is_fit);
    EXPECT_THAT(variant.deviating_events.value(), ElementsAre(0));
    EXPECT_EQ(result.unknown_activities.at(0).near_match, "Ship");
    EXPECT_THAT(saved.net.value().missing, ElementsAre(0, 1, 0, 1));
}

TEST(SavedResult, WritingOnlyAddsToTheStoredSample) {
    // A reader of version 1 skips the members that this release adds.
    const auto written = nlohmann::json::parse(result_json(parse_result(stored_sample(), "sample")));
    const auto changes = nlohmann::json::diff(nlohmann::json::parse(stored_sample()), written);
    EXPECT_FALSE(changes.empty());
    for (const auto& change : changes) {
        EXPECT_EQ(change["op"], "add") << change;
        EXPECT_FALSE(change["path"].get<std::string>().ends_with("/-")) << change;
    }
}

TEST(SavedResult, Version2StaysReadable) {
    const std::string sample = read_file(testing::source_path("tests/report/samples/result-v2.json"), SIZE_MAX);
    const auto written = nlohmann::json::parse(result_json(parse_result(sample, "sample")));
    EXPECT_EQ(nlohmann::json::diff(nlohmann::json::parse(sample), written).size(), 2);
    EXPECT_TRUE(written.contains("activity_moves") && !written.contains("unproved_cases"));
    std::string edited = sample;
    edited.replace(edited.find(R"([null,"Pay"])"), 12, R"(["Pay",null])");
    EXPECT_THAT(testing::error_of(ErrorCode::invalid_file, [&] { return parse_result(edited, "sample"); }),
                ::testing::HasSubstr("does not follow the trace"));
}

TEST(SavedResult, MembersAddedByALaterReleaseAreSkipped) {
    const std::string text = sample_with(R"("engine")", R"("new": {"cases": [[1], {"variants": []}]}, "engine")");
    EXPECT_EQ(result_json(parse_result(text, "r.json")), result_json(parse_result(stored_sample(), "r.json")));
}

TEST(SavedResult, AFileCutAnywhereIsRefused) {
    const std::string text = stored_sample();
    for (std::size_t size = 0; size < text.rfind('}'); size += 7) {
        EXPECT_THAT(refusal_of(text.substr(0, size)), HasSubstr("cut off"));
    }
}

TEST(SavedResult, DamageIsNamedWithItsPlace) {
    struct Damage {
        std::string_view old_text;
        std::string_view new_text;
        std::string message;
    };
    const std::vector<Damage> damages{
        {"blindfit-result", "blindfit-dry-run", "is not of the kind 'blindfit-result'"},
        {R"("version": 1)", R"("version": 4)", "it has version 4"},
        {R"("log_fitness": 0)", R"("log_fitness": 7)", "log_fitness is not a number from 0 to 1"},
        {R"("rounds")", R"("turns")", "stats.rounds is missing"},
        {R"("disclosure": "markings")", R"("disclosure": "all")", "unknown disclosure"},
        {R"("trace":["Order")", R"("trace":["Other")", "variants[0].trace[0] is not among the activities"},
        {R"("deviating_events":[0])", R"("deviating_events":[5])", "variants[1].deviating_events are not rising"},
        {R"("variant":0)", R"("variant":3)", "cases[0].variant is not a whole number from 0 to 2"},
        {R"("variant":0)", R"("variant":1)", "cases[0] differs from its variant"},
        {R"("missing_tokens": 2)", R"("missing_tokens": 1)", "a total of tokens contradicts its cases"},
        {R"("disclosure": "markings")", R"("disclosure": "verdict")", "variants[0] contradict each other"},
        {R"("cases":2)", R"("cases":3)", "it lacks cases"},
        {R"("cases": [)", R"("cases": [7,)", "cases[0] is not an object"},
        {R"("cases": [)", R"("cases": 7, "rest": [)", "cases is not an array"},
        {R"("place":0)", R"("place":4)", "net.transitions[0].inputs[0].place"},
    };
    for (const Damage& damage : damages) {
        EXPECT_THAT(refusal_of(sample_with(damage.old_text, damage.new_text)), HasSubstr(damage.message));
    }
    EXPECT_THAT(refusal_of("[]"), HasSubstr("r.json: not a result"));
    EXPECT_THAT(refusal_of(std::string(100000, '[')), HasSubstr("nested too deeply"));
}

}  // namespace
}  // namespace blindfit
