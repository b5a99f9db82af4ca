#include "model/nets.hpp"
#include "support/files.hpp"

namespace blindfit::testing {
namespace {

const std::string matrices = R"({
    "matrix": [[-1, 0, 0], [1, 0, -1], [0, 0, 1]],
    "transitons": {"0": "a", "1": "b", "2": ""},
    "presets": [[1, 0, 0], [0, 1, 0]],
    "fmarking": [0, 0, 1]})";

TEST(Matrices, PresetsShowSelfLoopsAndAnEmptyLabelIsSilent) {
    const std::string expected = "p0 | a: p0 > p1 | b: p1 > p1 | _: p1 > p2 | p2";
    EXPECT_EQ(sketch(model_of(matrices).net), expected);
    EXPECT_EQ(sketch(model_of(replace_all(matrices, "transitons", "transitions")).net), expected);
    EXPECT_EQ(sketch(model_of(replace_all(matrices, "-1", "-1.0")).net), expected);
    EXPECT_EQ(spell(model_of(matrices).notes), "");
    EXPECT_THAT(spell(model_of(replace_all(matrices, "presets", "other")).notes), mentions("warning", "'presets'"));
}

TEST(Matrices, FaultsAreRefusedByName) {
    const std::vector<std::array<const char*, 3>> faults{
        {"[1, 0, -1]", "[1, 0]", "matrix[1] is not a list of 3"},
        {"[1, 0, -1]", "[1, 0.5, -1]", "matrix[1][1] is not a whole number"},
        {"[1, 0, -1]", "[1, 0, -99]", "from -32 to 32"},
        {"[1, 0, -1]", "[1, 0, -1e999]", "too large"},
        {"[[1, 0, 0], ", "[[0, 0, 0], ", "transition 0 takes more from place 0"},
        {"[[1, 0, 0], ", "[", "a row for each visible transition"},
        {R"("1": "b")", R"("7": "b")", "transition 1 has no label"},
        {"[0, 0, 1]}", "[0, -1, 1]}", "fmarking[1]"},
        {"[0, 0, 1]}", "[0, 0", "line 5: the JSON is cut off"},
        {"matrix", "cases", "lacks the 'matrix'"}};
    for (const auto& [from, to, cause] : faults) {
        EXPECT_THAT(model_refusal(replace_all(matrices, from, to)), mentions(cause));
    }
    EXPECT_THAT(model_refusal(std::string(100'000, '['), {}, ErrorCode::limit_exceeded), mentions("100 levels"));
}

TEST(Matrices, TheAuthorsFileHasTheRunsOfTheRunningExample) {
    SKIP_WITHOUT_SHARED_DATA();
    const PetriNet net = read_model(shared_data("paper/running-example.json")).net;
    EXPECT_EQ(net.places.size(), 9U);
    EXPECT_EQ(count_silent(net), 2U);
    const Runs runs = runs_of(net, 130);
    EXPECT_EQ(runs.size(), 8U + 32U);
    EXPECT_EQ(runs, runs_of(read_model(shared_data("paper/running-example.pnml")).net, 130));
}

}  // namespace
}  // namespace blindfit::testing
