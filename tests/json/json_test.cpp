#include <gmock/gmock.h>

#include <algorithm>
#include <numeric>

#include "json/reader.hpp"
#include "json/writer.hpp"
#include "support/errors.hpp"

namespace blindfit::testing {
namespace {

TEST(Json, ALongListIsWrittenAndReadPieceByPiece) {
    std::vector<int> numbers(100'000);
    std::iota(numbers.begin(), numbers.end(), 0);
    std::string text;
    std::size_t largest_piece = 0;
    const TextSink sink = [&](std::string_view piece) {
        text += piece;
        largest_piece = std::max(largest_piece, piece.size());
    };
    EXPECT_EQ(JsonObject::document("list", 1, sink).add_lines("numbers", numbers).finish().text, "");
    EXPECT_LT(largest_piece, text.size() / 10);

    std::vector<int> read;
    const JsonDocument document(text, {{"numbers", [&](const JsonField& item) { read.push_back(item.count()); }}});
    EXPECT_EQ(read, numbers);
    EXPECT_EQ(document.root()["numbers"].size(), 0);
}

TEST(Json, ARefusalSaysWhere) {
    const JsonDocument document(R"({"kind": "list", "version": 3, "a": [{"b": 1.5}]})");
    EXPECT_EQ(error_of(ErrorCode::invalid_file, [&] { return document.root()["a"].at(0)["b"].count(9); }),
              "a[0].b is not a whole number from 0 to 9");
    EXPECT_THAT(error_of(ErrorCode::invalid_file, [&] { document.require_kind("list", 2); }),
                ::testing::HasSubstr("upgrade"));
}

}  // namespace
}  // namespace blindfit::testing
