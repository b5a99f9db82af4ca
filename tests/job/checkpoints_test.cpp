#include "job/checkpoints.hpp"

#include <gmock/gmock.h>

#include <filesystem>

#include "core/files.hpp"
#include "support/files.hpp"

namespace blindfit::testing {
namespace {

class Restarts : public ::testing::Test {
protected:
    Checkpoints restart() {
        return {folder_.path("kept"), "seal", [&](const Note& note) { warnings_ += note.text; }};
    }

    ScratchFolder folder_;
    std::string warnings_;
    BatchResult result_{{{{7}}}};
};

TEST_F(Restarts, Version1StaysReadable) {
    const std::string text = read_file(source_path("tests/job/samples/checkpoint-1.txt"), 1000);
    const BatchResult result = decode_checkpoint("sample-0", text).value();
    EXPECT_EQ(result.lanes, (std::vector<LaneOutputs>{{{3}, {0, 1}}, {{-2}, {}}}));
    EXPECT_EQ(result.traffic, (Traffic{500, 300, 7}));
    EXPECT_EQ(encode_checkpoint("sample-0", result), text);
}

TEST_F(Restarts, AnyDamageIsNoticed) {
    const std::string text = read_file(source_path("tests/job/samples/checkpoint-1.txt"), 1000);
    EXPECT_FALSE(decode_checkpoint("sample-1", text));
    for (std::size_t at = 0; at < text.size(); ++at) {
        std::string changed = text;
        changed[at] ^= 1;
        EXPECT_FALSE(decode_checkpoint("sample-0", changed)) << at;
        EXPECT_FALSE(decode_checkpoint("sample-0", text.substr(0, at))) << at;
    }
}

TEST_F(Restarts, AResultIsFoundUnderItsNameUntilItIsDiscarded) {
    restart().store("a-0", result_);
    EXPECT_EQ(restart().load("a-0").value().lanes, result_.lanes);
    EXPECT_FALSE(restart().load("a-1"));
    restart().discard("a-0");
    EXPECT_FALSE(restart().load("a-0"));
}

TEST_F(Restarts, ADamagedFileOrAnUnusableFolderCostsOnlyAWarning) {
    restart().store("a-0", result_);
    write_file(std::filesystem::directory_iterator(folder_.path("kept"))->path(), "damaged");
    EXPECT_FALSE(restart().load("a-0"));
    EXPECT_THAT(warnings_, ::testing::HasSubstr("runs again"));
    std::filesystem::remove_all(folder_.path("kept"));
    write_file(folder_.path("kept"), "a file");
    restart().store("a-0", result_);
    EXPECT_THAT(warnings_, ::testing::HasSubstr("not kept"));
}

}  // namespace
}  // namespace blindfit::testing
