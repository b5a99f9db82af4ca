#include <filesystem>

#include "input/encoding.hpp"
#include "input/scan.hpp"
#include "support/errors.hpp"
#include "support/readers.hpp"

namespace blindfit::testing {
namespace {

using namespace std::string_literals;

std::string decoded(std::string_view content, const std::optional<std::string>& encoding = {},
                    FileKind kind = FileKind::log) {
    const auto input = open_memory(content, {"f", kind});
    return TextFile(*input, input->origin(), encoding).read_whole(max_log_bytes);
}

TEST(Encoding, LetterHeldBackForAnAccentIsKeptAtTheEnd) {
    EXPECT_EQ(decoded("Close", "windows-1258"), "Close");
    EXPECT_EQ(decoded("e", "TCVN"), "e");
    EXPECT_EQ(decoded("\xf9", "windows-1255"), "ש");
    const std::string piece(piece_bytes - 1, 'a');
    EXPECT_TRUE(decoded(piece + "e\xec" + "e", "windows-1258") == piece + "ée");
}

TEST(Encoding, NamesAreThoseOfIconvWithoutItsOptions) {
    for (const char* name : {"latin-1", "Latin1", "iso-8859-15", "cp1252"}) {
        EXPECT_EQ(decoded("\xe9", name), "é") << name;
    }
    for (const char* name : {"ascii//IGNORE", ""}) {
        EXPECT_THAT(error_of(ErrorCode::invalid_usage, [&] { return decoded("a", name); }), mentions("unknown"));
    }
}

TEST(Encoding, Utf16WithNoMarkIsReadOnlyIfItIsNamed) {
    EXPECT_THAT(error_of(ErrorCode::invalid_log, [] { return decoded(widen("caf\xe9")); }), mentions("--encoding"));
    EXPECT_EQ(decoded(widen("caf\xe9"), "utf-16le"), "café");
}

TEST(Input, KindOfFileSetsTheCodeAndTheAdvice) {
    for (const std::string& file : {"\xef\xbb\xbf\xe9"s, "\xff\xfe<"s, "a\0\0\0"s}) {
        EXPECT_THAT(error_of(ErrorCode::invalid_log, [&] { return decoded(file); }), mentions("--encoding"));
        EXPECT_THAT(error_of(ErrorCode::invalid_model, [&] { return decoded(file, {}, FileKind::model); }),
                    ::testing::Not(mentions("--encoding")));
    }
}

TEST(Input, MemoryIsUnpackedWithoutAThread) {
    const auto threads = [] { return std::distance(std::filesystem::directory_iterator("/proc/self/task"), {}); };
    const auto before = threads();
    const std::string packed = gzip(std::string(20 * piece_bytes, 'a'));
    auto input = open_memory(packed, {"f"});
    EXPECT_FALSE(input->next().empty());
    EXPECT_EQ(threads(), before);
    EXPECT_THAT(first_bytes(std::move(input)), ::testing::StartsWith(std::string(4096, 'a')));
}

TEST(Scan, RootIsFoundPastAnyProlog) {
    EXPECT_EQ(root_element_name(" <?xml version='1.0'?><!-- <a> --><!DOCTYPE b [<!ENTITY c 'd'>]><x:Log y"), "log");
    EXPECT_EQ(root_element_name("<!DOCTYPE HTML><p>"), "html");
    for (const char* text : {"", "a,<b>", "<!-- <a>", "<?xml"}) {
        EXPECT_EQ(root_element_name(text), "") << text;
    }
}

TEST(Scan, ModelsAreToldFromLogs) {
    for (const std::string& start : {"<pnml>"s, " {"s, "\xff\xfe" + widen("<definitions>")}) {
        EXPECT_TRUE(looks_like_model(start)) << start;
    }
    for (const std::string& start : {""s, "case,activity"s, "<html>"s, "\xff\xfe" + widen("<log>")}) {
        EXPECT_FALSE(looks_like_model(start)) << start;
    }
}

TEST(Scan, LineEndBelongsToTheLineThatItEnds) {
    const std::vector<std::size_t> lines{1, 1, 1, 2, 2, 3, 4};
    for (std::size_t offset = 0; offset < lines.size(); ++offset) {
        EXPECT_EQ(line_at("a\r\nb\r\r", offset), lines[offset]) << offset;
    }
}

}  // namespace
}  // namespace blindfit::testing
