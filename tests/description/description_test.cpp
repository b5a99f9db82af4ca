#include <gmock/gmock.h>

#include "description/description_json.hpp"
#include "nets/nets.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

ModelDescription some_description() {
    return describe(compile(make_net("b: i -> p; _: p -> q; a: q -> o"), {.disclosure = Disclosure::events}), "net",
                    "sha256:00");
}

TEST(Description, ListsActivitiesSortedAndSurvivesJson) {
    const ModelDescription description = some_description();
    EXPECT_EQ(description.activities, letters("ab"));
    EXPECT_EQ(parse_description(to_json(description), "file"), description);
    const Shapes shapes{{Method::replay, description.shape}};
    EXPECT_EQ(parse_shapes(to_json(shapes), "file"), shapes);
}

TEST(Description, FileOfAnotherKindOrCutShortIsRefusedByName) {
    const std::string json = to_json(some_description());
    for (const std::string& text :
         {json.substr(0, json.size() / 2), to_json(Shapes{{Method::replay, some_description().shape}})}) {
        EXPECT_THAT(error_of(ErrorCode::invalid_file, [&] { return parse_description(text, "model.json"); }),
                    ::testing::StartsWith("model.json"));
    }
}

TEST(Description, MustAgreeWithItsShape) {
    ModelDescription unsorted = some_description();
    std::swap(unsorted.activities[0], unsorted.activities[1]);
    ModelDescription overpromising = some_description();
    overpromising.shape.outputs.pop_back();
    for (const ModelDescription& description : {unsorted, overpromising}) {
        error_of(ErrorCode::invalid_message, [&] { validate(description); });
    }
}

TEST(Description, OfAlignmentsSurvivesJsonAndMustHaveItsOutputs) {
    const ModelDescription aligned = describe(compile_to_align(make_net("a: i -> p; b: p -> o")), "net", "");
    EXPECT_EQ(parse_description(to_json(aligned), "file"), aligned);
    const Shapes shapes{{Method::replay, some_description().shape}, {Method::alignments, aligned.shape}};
    EXPECT_EQ(parse_shapes(to_json(shapes), "file"), shapes);
    ModelDescription as_replay = aligned;
    as_replay.method = Method::replay;
    ModelDescription as_counters = aligned;
    as_counters.disclosure = Disclosure::counters;
    for (const ModelDescription& description : {as_replay, as_counters}) {
        error_of(ErrorCode::invalid_message, [&] { validate(description); });
    }
}

TEST(Fingerprint, ChangesWithTheNetAndWithTheSalt) {
    const std::string original = fingerprint(make_net("a: i -> o"), "salt");
    EXPECT_NE(fingerprint(make_net("a: i -> o"), "pepper"), original);
    EXPECT_NE(fingerprint(make_net("a: i -> o o"), "salt"), original);
    EXPECT_NE(fingerprint(make_net("b: i -> o"), "salt"), original);
}

}  // namespace
}  // namespace blindfit::testing
