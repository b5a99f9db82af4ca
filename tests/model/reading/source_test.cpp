#include <filesystem>

#include "core/files.hpp"
#include "model/nets.hpp"
#include "support/files.hpp"

namespace blindfit::testing {
namespace {

std::string one_task(const std::string& name) {
    return "<ptml>\n<processTree root='a'><manualTask id='a' name='" + name + "'/></processTree>\n</ptml>";
}

std::string declaring(const std::string& encoding) {
    return "<?xml version='1.0' encoding='" + encoding + "'?>";
}

TEST(ModelSource, MarkThenDeclarationGiveTheEncoding) {
    const std::string latin1 = one_task("caf\xe9");
    const std::string utf8 = one_task("café");
    for (const std::string& file :
         {utf8, "<!-- saved -->\n" + utf8, declaring("ISO-8859-1") + latin1, declaring("windows-1252") + latin1,
          declaring("latin-1") + latin1, declaring("macintosh") + one_task("caf\x8e"), declaring("utf8") + utf8,
          "<?xml\nversion='1.0' encoding='latin1'?>" + latin1, "\xef\xbb\xbf" + declaring("ISO-8859-1") + utf8,
          "\xff\xfe" + widen(latin1), widen(latin1, true), declaring("US-ASCII") + one_task("caf&#233;"),
          one_task("caf&#xE9;"), gzip(utf8), gzip(utf8.substr(0, 9)) + gzip(utf8.substr(9)),
          "<!DOCTYPE ptml SYSTEM 'absent.dtd'>" + utf8}) {
        EXPECT_EQ(model_of(file).net.activities(), std::vector<std::string>{"café"}) << file;
    }
}

TEST(ModelSource, DamagedAndMistakenFilesAreNamedForWhatTheyAre) {
    const std::string good = one_task("a");
    std::string damaged = gzip(good);
    damaged[damaged.size() - 6] ^= 1;
    const std::vector<std::pair<std::string, const char*>> cases{
        {one_task("caf\xe9"), "m:2: byte 58 is not valid UTF-8"},
        {declaring("US-ASCII") + one_task("café"), "not valid US-ASCII"},
        {declaring("klingon") + good, "'klingon' is unknown"},
        {declaring("utf-16") + good, "cannot be read as 'utf-16'"},
        {"<!DOCTYPE ptml SYSTEM 'absent.dtd'>" + one_task("&amp;&e;"), "m:2: broken XML at '&e;"},
        {"<!DOCTYPE ptml SYSTEM 'absent.dtd'><ptml>&e;</ptml>", "entities are never expanded"},
        {one_task("&e;"), "entities are never expanded"},
        {" \n", "empty"},
        {damaged, "gzip data is damaged"},
        {good + good, "outside the root"},
        {good + '\0', "zero byte"},
        {one_task("a' name='b"), "m:2: the attribute 'name' is given twice"},
        {"<!DOCTYPE ptml [<!ENTITY e 'x'>]>" + one_task("&e;"), "entities are never expanded"},
        {"<!DOCTYPE html><p>Sign in", "this is an HTML page"},
        {"<?xml version='1.0'?><log><trace>", "XES event log"},
        {"case,activity\n1,a\n", "such as a CSV log"},
        {"PK\x03\x04", "ZIP"},
        {"<svg/>", "picture"},
        {"%PDF-1.4", "export the model"},
        {"<notpnml/>", "'notpnml'"}};
    for (const auto& [file, cause] : cases) {
        EXPECT_THAT(model_refusal(file), mentions(cause));
        EXPECT_THAT(model_refusal(file), ::testing::Not(mentions("--encoding")));
    }
}

TEST(ModelSource, SizeLimitIsOnTheBytesBeforeTheyAreDecoded) {
    const std::string comment = "<!--" + std::string(max_model_bytes / 2, '\xe9') + "-->";
    EXPECT_EQ(model_of(declaring("latin1") + one_task("a") + comment).format, "PTML");
}

TEST(ModelSource, EveryCutOfAFileIsRefused) {
    for (const std::string& file : {one_task("é"), gzip(one_task("a"))}) {
        for (std::size_t size = 0; size < file.size(); ++size) {
            EXPECT_THAT(model_refusal(file.substr(0, size)), ::testing::StartsWith("m:")) << size;
        }
    }
}

TEST(ModelSource, FilesPastTheLimitsAreRefused) {
    const auto repeated = [](const std::string& text, std::size_t count) {
        std::string result;
        for (; count > 0; --count) {
            result += text;
        }
        return result;
    };
    const std::vector<std::pair<std::string, const char*>> cases{
        {repeated(gzip(std::string(1 << 20, ' ')), 4000), "more than 32 MiB"},
        {"<pnml>" + repeated("<a>", 100'000) + repeated("</a>", 100'000) + "</pnml>", "nested more than 100"},
        {"<pnml>" + repeated("<a/>", max_model_tags) + "</pnml>", "2000000 XML tags"}};
    for (const auto& [file, cause] : cases) {
        EXPECT_THAT(model_refusal(file, {}, ErrorCode::limit_exceeded), mentions(cause));
    }
}

TEST(ModelSource, ContentDecidesAndNotTheFileName) {
    const ScratchFolder folder;
    const std::string path = folder.path("net.pnml");
    EXPECT_THAT(error_of(ErrorCode::io, [&] { return read_model(path); }), mentions(path));
    write_file(path, one_task("a"));
    EXPECT_EQ(read_model(path).format, "PTML");
    std::filesystem::resize_file(path, max_model_bytes + 1);
    EXPECT_THAT(error_of(ErrorCode::limit_exceeded, [&] { return read_model(path); }), mentions(path));
    write_file(path, "<log>");
    std::filesystem::resize_file(path, max_model_bytes + 1);
    EXPECT_THAT(error_of(ErrorCode::invalid_model, [&] { return read_model(path); }), mentions("swapped"));
}

}  // namespace
}  // namespace blindfit::testing
