#include <filesystem>

#include "core/files.hpp"
#include "core/sha256.hpp"
#include "input/source.hpp"
#include "log/limits.hpp"
#include "log/logs.hpp"
#include "support/files.hpp"

namespace blindfit::testing {
namespace {

std::string as_xes(const std::string& activity, const std::string& encoding = "") {
    return (encoding.empty() ? "" : "<?xml version='1.0' encoding='" + encoding + "'?>") +
           xes_log(xes_trace("c", xes_event(activity)));
}

std::string as_csv(const std::string& activity) {
    return "case,activity\nc," + activity + "\n";
}

TEST(LogSource, EncodingsAndGzipAreToldByContent) {
    const std::string utf8 = as_xes("é");
    for (const std::string& file :
         {utf8, as_xes("\xe9", "ISO-8859-1"), "\xef\xbb\xbf" + as_xes("é", "ISO-8859-1"),
          as_xes("\xe9", "windows-1252"), "\xfe\xff" + widen(as_xes("\xe9", "UTF-16"), true),
          gzip(utf8) + std::string(9, '\0'), gzip(utf8.substr(0, 9)) + gzip(utf8.substr(9)),
          "\xef\xbb\xbf" + as_csv("é"), as_csv("\xe9"), "\xff\xfe" + widen(as_csv("\xe9")), gzip(as_csv("é"))}) {
        EXPECT_EQ(cases_of(file), "c=é") << file;
    }
    EXPECT_THAT(notes_of(as_csv("\x80")), mentions("Windows-1252", "--encoding"));
    EXPECT_EQ(cases_of(as_xes("\x80", "windows-1252")), "c=€");
    EXPECT_EQ(cases_of(as_xes("\x93\xfa\x96\x7b", "Shift_JIS")), "c=日本");
    EXPECT_EQ(cases_of(as_xes("é€日😀", "utf8")), "c=é€日😀");
    EXPECT_EQ(cases_of(as_xes("\xb3", "UTF-8"), {.encoding = "iso-8859-2"}), "c=ł");
    EXPECT_EQ(cases_of(as_xes("é", "utf-16"), {.encoding = "utf-8"}), "c=é");
    EXPECT_THAT(log_refusal(as_xes("\x81", "windows-1252")), mentions("f:2: byte", "not valid windows-1252"));
    EXPECT_EQ(cases_of(as_csv("\xb3"), {.encoding = "iso-8859-2"}), "c=ł");
    EXPECT_THAT(log_refusal(as_csv("\xe9"), {.encoding = "utf-8"}), mentions("f:2: byte 17 is not valid"));
    EXPECT_THAT(log_refusal(utf8, {.encoding = "klingon"}, ErrorCode::invalid_usage), mentions("'klingon'"));
}

TEST(LogSource, DamagedAndMistakenFilesAreNamedForWhatTheyAre) {
    std::string damaged = gzip(as_xes("a"));
    damaged[damaged.size() - 6] ^= 1;
    const std::vector<std::pair<std::string, const char*>> cases{
        {"", "empty"},
        {damaged, "gzip data is damaged"},
        {gzip(as_xes("a")) + "trailing text", "gzip data is damaged"},
        {gzip(gzip(as_xes("a"))), "inside gzip"},
        {as_xes("é", "US-ASCII"), "not valid US-ASCII"},
        {"<!DOCTYPE html><p>Sign in", "HTML page"},
        {"<html><body><br></body></html>", "HTML page"},
        {"<pnml/>", "--model"},
        {"<WorkflowLog/>", "MXML"},
        {"<log><object-types/></log>", "OCEL"},
        {"<log><events><event/></events><objects/></log>", "OCEL"},
        {R"({"ocel:events": {}})", "OCEL"},
        {R"({"objectTypes": [], "events": []})", "OCEL"},
        {"ocel:eid,ocel:activity,ocel:type:order\ne,a,o\n", "OCEL"},
        {"PAR1\x15", "Parquet file; export it as CSV"},
        {"\xd0\xcf\x11\xe0", "save it as .xlsx"},
        {"{\"events\": []}", "JSON"},
        {"PK\x03\x04", "Excel workbook"},
        {as_csv(std::string(5000, 'a') + '\0'), "zero byte"}};
    for (const auto& [file, cause] : cases) {
        EXPECT_THAT(log_refusal(file), mentions(cause));
    }
}

TEST(LogSource, EveryCutOfXesOrGzipIsRefused) {
    const std::string xes = xes_log(repeated(xes_trace("c", xes_event("é")), 2));
    for (const std::string& file : {xes, gzip(xes), gzip(as_csv("a"))}) {
        for (std::size_t size = 2; size < file.size(); ++size) {
            EXPECT_THAT(log_refusal(file.substr(0, size)), mentions("cut short")) << size;
        }
    }
}

TEST(LogSource, LogsPastTheLimitsAreRefused) {
    const std::string longest = "case,activity\n" + repeated("c,a\n", max_trace_events);
    EXPECT_EQ(parse_log(longest, "f").variants[0].size(), max_trace_events);
    const std::string long_text(log_limits::field_bytes + piece_bytes, 'a');
    const std::vector<std::pair<std::string, const char*>> cases{
        {longest + "c,a\n", "20000 events"},
        {gzip("<log>") + repeated(gzip(std::string(1 << 20, ' ')), 4000), "500 times its size"},
        {xes_log(xes_trace("c", "") + xes_trace("d", repeated("<a>", 99) + repeated("</a>", 99))), "limit of 100"},
        {"<log><!--" + long_text, "16 MiB"},
        {as_csv(long_text), "16 MiB"},
        {as_xes(std::string(log_limits::name_bytes + 1, 'a')), "65536 bytes"},
        {as_csv("a" + std::string(log_limits::columns, ',')), "20000 columns"}};
    for (const auto& [file, cause] : cases) {
        EXPECT_THAT(log_refusal(file, {}, ErrorCode::limit_exceeded), mentions(cause));
    }
}

TEST(LogSource, FileIsHashedAsStoredAndCanBeStopped) {
    const ScratchFolder folder;
    const std::string path = folder.path("log.csv");
    EXPECT_THAT(error_of(ErrorCode::io, [&] { return read_log(path); }), mentions(path));
    const std::string content = gzip(xes_log(repeated(xes_trace("c", xes_event("a")), 50'000)));
    write_file(path, content);
    const EventLog log = read_log(path);
    EXPECT_EQ(log.format, "XES");
    EXPECT_EQ(log.cases.size(), 50'000U);
    EXPECT_EQ(log.sha256, sha256(content));
    const std::atomic<bool> stop = true;
    EXPECT_THAT(error_of(ErrorCode::cancelled, [&] { return read_log(path, {.stop = &stop}); }), mentions("stopped"));
}

TEST(TraceFiles, EachIsOneCaseAndAFolderIsALogInNaturalOrder) {
    const ScratchFolder folder;
    EXPECT_THAT(error_of(ErrorCode::invalid_log, [&] { return read_log(folder.path()); }), mentions("no .dat traces"));
    write_file(folder.path("t10.dat"), "a\r\n\r\nb, then c");
    write_file(folder.path("t2.dat"), "b\n");
    write_file(folder.path("other.csv"), as_csv("z"));
    EXPECT_EQ(outline(read_log(folder.path("t10.dat"))), "t10=a,b, then c");
    EXPECT_EQ(outline(read_log(folder.path())), "t2=b t10=a,b, then c");
    write_file(folder.path("t3.dat"), as_csv("z"));
    EXPECT_EQ(outline(read_log(folder.path("t3.dat"))), "c=z");
    EXPECT_THAT(error_of(ErrorCode::invalid_log, [&] { return read_log(folder.path()); }), mentions("t3.dat"));
}

TEST(RealLogs, HaveTheirPublishedSizes) {
    SKIP_WITHOUT_SHARED_DATA();
    const std::map<std::string, std::array<std::size_t, 3>> sizes{{"sepsis", {1050, 15214, 846}},
                                                                  {"helpdesk", {4580, 21348, 226}},
                                                                  {"bpic2012", {13087, 164506, 4336}},
                                                                  {"bpic2013", {1487, 6660, 183}}};
    for (const auto& [name, expected] : sizes) {
        const EventLog log = read_log(shared_data("real/" + name + ".xes.gz"));
        std::size_t events = 0;
        for (const Case& item : log.cases) {
            events += log.variants[item.variant].size();
        }
        EXPECT_EQ((std::array{log.cases.size(), events, log.variants.size()}), expected) << name;
    }
}

}  // namespace
}  // namespace blindfit::testing
