#include "core/sha256.hpp"
#include "log/archives.hpp"
#include "log/logs.hpp"

namespace blindfit::testing {
namespace {

const std::string timed_header = "case,activity,time\n";

EventLog read_both(const std::string& first, const std::string& second, const LogOptions& options = {}) {
    return read_log_files(std::vector<File>{{"2023/one.csv", first}, {"2024/two.csv", second}}, options);
}

TEST(SeveralFiles, TablesShareCasesAndKeepTheirOwnColumns) {
    const std::string first = timed_header + "c,b,2024-03-14\nd,a,2024-03-14\n";
    const std::string second = "Timestamp;Activity;Case ID\n13.03.2024;a;c\n";
    const EventLog log = read_both(first, second);
    EXPECT_EQ(outline(log), "c=a,b d=a");
    EXPECT_EQ(log.name, "one.csv, two.csv");
    EXPECT_EQ(log.sha256, sha256(sha256(first) + '\n' + sha256(second) + '\n'));
    EXPECT_THAT(spell(log.notes), mentions("two.csv: read with separator ';'"));
    EXPECT_THAT(error_of(ErrorCode::invalid_log, [&] { return read_both(first, second + "x\n"); }),
                mentions("2024/two.csv:3: "));
}

TEST(SeveralFiles, DayAndMonthAreSettledForAllTogether) {
    const std::string first = timed_header + "c,a,01/02/2024\n";
    EXPECT_EQ(outline(read_both(first, timed_header + "c,b,01/15/2024\n")), "c=a,b");
    EXPECT_EQ(outline(read_both(first, timed_header + "c,b,15/01/2024\n")), "c=b,a");
    EXPECT_THAT(error_of(ErrorCode::invalid_log, [&] { return read_both(first, timed_header + "c,b,02/01/2024\n"); }),
                mentions("ambiguous"));
}

TEST(SeveralFiles, AnEventInBothCountsOnce) {
    const std::string first = timed_header + "c,a,2024-03-13\nc,a,2024-03-13\nc,b,2024-03-14\n";
    const std::string second = "Activity;Case ID;Date\nb;c;14.03.2024\nx;c;14.03.2024\nb;c;15.03.2024\n";
    for (const EventLog& log : {read_both(first, second), read_both(second, first)}) {
        EXPECT_EQ(outline(log), "c=a,a,b,x,b");
        EXPECT_THAT(spell(log.notes), mentions("note: events that are in several files count once"));
    }
    EXPECT_EQ(
        outline(read_both(timed_header + "c,a,2024-03-13 14:00:27.123\n", timed_header + "c,a,3/13/2024 14:00\n")),
        "c=a");
    EXPECT_EQ(
        outline(read_both(timed_header + "c,a,2024-03-13 14:00:27\n", timed_header + "c,a,2024-03-13 14:00:40\n")),
        "c=a,a");
    const std::string ranked = "case,activity,date,_SORTING\n";
    EXPECT_EQ(outline(read_both(ranked + "c,a,2024-03-13,1\nc,b,2024-03-13,2\n", ranked + "c,a,2024-03-13,3\n")),
              "c=a,b,a");
    EXPECT_EQ(outline(read_both(timed_header + "c,a,2024-03-13\n", first)), "c=a,a,b");
    EXPECT_EQ(outline(read_both("case,activity,seq\nc,a,1\nc,a,2\n", "case,activity,seq\nc,a,2\nc,a,3\n")), "c=a,a,a");
}

TEST(SeveralFiles, DoubtfulOrdersAreNotSilent) {
    const std::string timed = timed_header + "c,a,2024-03-13\n";
    const std::string timeless = "case,activity\nc,b\n";
    EXPECT_THAT(spell(read_both(timed, timed_header + "c,b,2024-03-13\n").notes),
                mentions("warning", "doubtful in 1 case"));
    EXPECT_THAT(spell(read_both(timeless, timeless + "c,a\n").notes), mentions("warning", "order in which the files"));
    EXPECT_THAT(error_of(ErrorCode::invalid_usage, [&] { return read_both(timed, timed); }), mentions("same content"));
    EXPECT_THAT(error_of(ErrorCode::invalid_log, [&] { return read_both(timed, timeless); }), mentions("has no times"));
    const EventLog traces = read_both(xes_log(xes_trace("c", xes_event("a"))), xes_log(xes_trace("c", xes_event("b"))));
    EXPECT_EQ(outline(traces), "c=a c=b");
    EXPECT_THAT(spell(traces.notes), mentions("warning: another file has the id of 1 case"));
}

TEST(Zip, ItsOneLogIsRead) {
    const std::string table = "case,activity\nc,a\n";
    const std::string sheet =
        "<row><c t='str'><v>case</v></c><c t='str'><v>activity</v></c></row>"
        "<row><c t='str'><v>c</v></c><c t='str'><v>a</v></c></row>";
    for (const Members& members : std::vector<Members>{
             {{"export", table}},
             {{"logs/", ""}, {"logs/a.CSV", table}, {"__MACOSX/logs/._a.CSV", "x"}, {"README.txt", "x"}},
             {{"a.xes.gz", gzip(xes_log(xes_trace("c", xes_event("a"))))}, {"DATA.xml", "<data/>"}},
             {{"a.xlsx", zip_of(workbook_parts(sheet))}},
             {{"c.dat", "a\n"}}}) {
        EXPECT_EQ(cases_of(zip_of(members)), "c=a") << members.begin()->first;
    }
    EXPECT_EQ(cases_of(zip_of({{"t10.dat", "a\n"}, {"t2.dat", "b\n"}})), "t2=b t10=a");
    const std::string file = zip_of({{"a.csv", table}, {"notes.txt", "x"}});
    EXPECT_EQ(parse_log(file, "f").sha256, sha256(file));
    EXPECT_THAT(notes_of(file), mentions("read 'a.csv' from the ZIP archive, and left 'notes.txt' unread"));
}

TEST(Zip, AnyOtherIsRefusedWithItsCause) {
    const std::string table = "case,activity\nc,a\n";
    const std::vector<std::pair<std::string, const char*>> cases{
        {zip_of({}), "empty"},
        {zip_of({{"a.csv", table}, {"b.xes", ""}}), "several logs, 'a.csv', 'b.xes'"},
        {zip_of({{"a.pdf", ""}, {"b.pdf", ""}}), "'a.pdf', 'b.pdf'"},
        {zip_of({{"a.zip", zip_of({{"a.csv", table}})}}), "inside a ZIP"},
        {zip_of({{"mimetype", ""}, {"content.xml", ""}}), "OpenDocument"},
        {zip_of({{"a.csv", table + "c\n"}}), "f(a.csv):3: "},
        {replace_all(zip_of({{"a.csv", table}}), "c,a", "c,b"), "damaged"}};
    for (const auto& [file, cause] : cases) {
        EXPECT_THAT(log_refusal(file), mentions(cause));
    }
}

}  // namespace
}  // namespace blindfit::testing
