#include <fmt/format.h>

#include "log/archives.hpp"
#include "log/logs.hpp"
#include "log/time/timestamp.hpp"

namespace blindfit::testing {
namespace {

std::string text_cell(const std::string& text) {
    return "<c t='inlineStr'><is><t>" + text + "</t></is></c>";
}

std::string number_cell(const std::string& value, int style = 0) {
    return fmt::format("<c s='{}'><v>{}</v></c>", style, value);
}

std::string sheet_row(const std::string& cells) {
    return "<row>" + cells + "</row>";
}

std::string text_row(const std::vector<std::string>& texts) {
    std::string cells;
    for (const std::string& text : texts) {
        cells += text_cell(text);
    }
    return sheet_row(cells);
}

const std::string header_row = text_row({"case", "activity", "timestamp"});
const std::string noon = number_cell("45364.5", 1);

std::string book_of(const std::string& rows, const std::string& strings = "") {
    return zip_of(workbook_parts(rows, strings));
}

Members one_event(const std::string& id, const std::string& activity, const std::string& time,
                  const std::string& strings = "") {
    return workbook_parts(header_row + sheet_row(id + activity + time), strings);
}

Members changed(Members parts, const std::string& part, const std::string& from, const std::string& to) {
    parts[part] = replace_all(parts[part], from, to);
    return parts;
}

/// Style 4 gets this format.
Members with_format(const Members& parts, const std::string& code) {
    return changed(parts, "xl/styles.xml", "<numFmts>", "<numFmts><numFmt numFmtId='164' formatCode='" + code + "'/>");
}

std::string time_in(const Members& parts) {
    return iso_text(parse_log(zip_of(parts), "f").cases.at(0).times.at(0)).value_or("none");
}

TEST(Workbook, HandMadeSheetsAreReadOrExplained) {
    const std::string first = header_row + sheet_row(text_cell("k") + text_cell("b") + noon);
    EXPECT_EQ(cases_of(book_of(text_row({"Case", "All", "Activity", "All"}) + first)), "k=b");
    EXPECT_EQ(cases_of(book_of(first + sheet_row(text_cell("k") + text_cell("a") + number_cell("45364.375")))),
              "k=a,b");
    EXPECT_THAT(log_refusal(book_of(first + sheet_row("<c/>" + text_cell("a") + noon))),
                ::testing::AllOf(mentions("unmerge"), ::testing::Not(mentions("--skip-bad-rows"))));
}

TEST(Workbook, TextIsReadHoweverItIsStored) {
    const std::string strings =
        "<si><t/></si><si><r><rPr><b/></rPr><t>a </t></r>\n<r><t>b</t></r><rPh><t>x</t></rPh></si>";
    for (const std::string& activity : std::vector<std::string>{
             text_cell("a b"), text_cell("a_x000D_\nb"), "<c t='s'><v>1</v></c>",
             "<c t='str'><f>A1&amp;B1</f><v>a b</v></c>", "<x:c xmlns:x='x' t='str'><x:v>a b</x:v></x:c>",
             "<c t='inlineStr'><is><r><t>a </t></r> <r><t>b</t></r><rPh><t>x</t></rPh></is></c>"}) {
        EXPECT_EQ(cases_of(zip_of(one_event(text_cell("c"), activity, noon, strings))), "c=a b") << activity;
    }
    EXPECT_EQ(cases_of(zip_of(one_event(text_cell("_x005F_x0041_"), text_cell("_xD83D__xDE00__x00e9__xD83D_"), noon))),
              "_x0041_=😀é_xD83D_");
}

TEST(Workbook, NumbersAsIdsAreWrittenAsInItsCsv) {
    for (const auto& [stored, id] : std::map<std::string, std::string>{
             {"7", "7"}, {"7.0", "7"}, {"1.2345678901E+11", "123456789010"}, {"1.1000000000000001", "1.1"}}) {
        EXPECT_EQ(cases_of(zip_of(one_event(number_cell(stored), text_cell("a"), noon))), id + "=a");
    }
    EXPECT_EQ(cases_of(zip_of(with_format(one_event(number_cell("7", 4), text_cell("a"), noon), "000"))), "007=a");
    EXPECT_THAT(notes_of(zip_of(one_event(number_cell("1.23456789012346E+17"), text_cell("a"), noon))),
                mentions("warning", "more than 15 digits", "row 2"));
}

TEST(Workbook, TimesKeepWhatTheirFormatHides) {
    const Members parts = one_event(text_cell("c"), text_cell("a"), number_cell("45364.395836226852", 4));
    for (const char* code : {"yyyy\\-mm\\-dd\\ hh:mm:ss", "DD.MM.YY", "mm:ss.0", "[$-409]h:mm AM/PM;@", "mmm"}) {
        EXPECT_EQ(time_in(with_format(parts, code)), "2024-03-13T09:30:00.250") << code;
    }
    const Members from_1904 =
        changed(with_format(parts, "d/m/yy"), "xl/workbook.xml", "<workbookPr", "<workbookPr date1904='true'");
    EXPECT_EQ(time_in(from_1904), "2028-03-14T09:30:00.250");
    EXPECT_EQ(time_in(one_event(text_cell("c"), text_cell("a"), number_cell("45364", 2))), "2024-03-13");
    EXPECT_EQ(time_in(one_event(text_cell("c"), text_cell("a"), "<c t='d'><v>2024-03-13T09:30:00</v></c>")),
              "2024-03-13T09:30:00");
    for (const char* code : {"General", "0.00E+00", "0 \"days\"", "[Red]0\\h"}) {
        EXPECT_EQ(cases_of(zip_of(with_format(one_event(number_cell("45364", 4), text_cell("a"), noon), code))),
                  "45364=a")
            << code;
    }
}

TEST(Workbook, AlternateContentIsOneStyle) {
    const Members parts = changed(
        one_event(number_cell("45364", 1), text_cell("a"), text_cell("2024-03-13")), "xl/styles.xml", "<cellXfs>",
        "<cellXfs><mc:AlternateContent><mc:Choice><xf numFmtId='22'/></mc:Choice><mc:Fallback><xf "
        "numFmtId='22'/></mc:Fallback></mc:AlternateContent>");
    EXPECT_EQ(cases_of(zip_of(parts)), "45364=a");
}

TEST(Workbook, DayAndTimeOfDayAreJoined) {
    const auto row = [](const char* activity, const char* day, const char* time) {
        return sheet_row(text_cell("c") + text_cell(activity) + number_cell(day, 2) + number_cell(time, 3));
    };
    EXPECT_EQ(cases_of(book_of(text_row({"case", "activity", "Date", "Time"}) + row("c", "45365", "0") +
                               row("b", "45364", "0.5") + row("a", "45364", "4.1666666666666664E-2"))),
              "c=a,b,c");
}

TEST(Workbook, TitlesGapsAndRepeatedHeadersAreSkipped) {
    const std::string file =
        book_of(text_row({"Orders"}) + "<row r='4'><c r='B4' s='1'/>" + text_cell("case") + "<c r='AA4'/>" +
                text_cell("activity") +
                "</row><row r='9'><c r='C9'><v>1</v></c><c r='AB9' t='str'><v>a</v></c></row><row><c s='1'/></row>"
                "<row><c r='B11'/>" +
                text_cell("case") + "<c r='AA11'/>" + text_cell("activity") + "</row>");
    EXPECT_EQ(cases_of(file), "1=a");
    EXPECT_THAT(notes_of(file),
                mentions("skipped 1 row above the header on row 4", "sheet 'Log'", "1 row, first on row 11"));
}

TEST(Workbook, TheOneSheetWithALogIsFoundAndAnyCanBeNamed) {
    const auto two_sheets = [](const std::string& state, const std::string& rows) {
        Members parts = changed(one_event(text_cell("c"), text_cell("a"), noon), "xl/workbook.xml", "<sheets>",
                                "<sheets><sheet name='2' r:id='other' state='" + state + "'/>");
        parts["xl/other.xml"] = workbook_parts(rows).at("xl/log.xml");
        return zip_of(parts);
    };
    const std::string log = text_row({"case", "activity"}) + text_row({"d", "b"});
    EXPECT_EQ(cases_of(two_sheets("visible", text_row({"About", "this file"}))), "c=a");
    EXPECT_THAT(notes_of(two_sheets("hidden", log)), mentions("left 1 sheet unread: '2'"));
    const std::string both = two_sheets("visible", log);
    EXPECT_THAT(log_refusal(both), mentions("'2', 'Log'", "--sheet"));
    EXPECT_EQ(cases_of(both, {.sheet = "log"}), "c=a");
    EXPECT_EQ(cases_of(both, {.sheet = "1"}), "d=b");
    EXPECT_EQ(cases_of(both, {.sheet = "2"}), "d=b");  // A name wins over a position.
    EXPECT_THAT(log_refusal(both, {.sheet = "Lug"}, ErrorCode::invalid_usage), mentions("'Lug'", "'2', 'Log'"));
    EXPECT_THAT(log_refusal("case,activity\nc,a\n", {.sheet = "1"}, ErrorCode::invalid_usage), mentions("--sheet"));
    EXPECT_THAT(log_refusal(book_of("")), mentions("empty"));
    EXPECT_THAT(log_refusal(book_of(text_row({"patient", "handling"}))), mentions("'patient', 'handling'"));
}

TEST(Workbook, FormulasWithNoValueAndErrorsAreBadRowsOnlyInColumnsThatAreUsed) {
    const auto with = [](const std::string& activity, const std::string& spare) {
        return zip_of(changed(one_event(text_cell("c"), activity, noon + spare), "xl/workbook.xml", "</sheets>",
                              "</sheets><calcPr fullCalcOnLoad='1'/>"));
    };
    for (const auto& [cell, cause] : std::map<std::string, std::string>{{"<c><f>A1</f><v/></c>", "not stored"},
                                                                        {"<c><f>A1</f><v>0</v></c>", "not stored"},
                                                                        {"<c t='e'><v>#N/A</v></c>", "error '#N/A'"}}) {
        EXPECT_THAT(log_refusal(with(cell, "")), mentions("f[Log]:2: column 2 ('activity')", cause));
        EXPECT_EQ(cases_of(with(text_cell("a"), cell)), "c=a");
    }
}

TEST(Workbook, HiddenRowsAndAFullSheetBringWarnings) {
    const std::string cells = text_cell("c") + text_cell("a") + noon + "</row>";
    EXPECT_THAT(notes_of(book_of(header_row + "<row hidden='1'>" + cells)), mentions("warning: the sheet hides 1 row"));
    EXPECT_THAT(notes_of(book_of(header_row + "<row r='1048576'>" + cells)), mentions("warning", "cut short"));
}

TEST(Workbook, DamageIsRefused) {
    const Members sound = one_event(text_cell("c"), text_cell("a"), noon);
    Members without_sheet = sound;
    without_sheet.erase("xl/log.xml");
    const std::vector<std::pair<std::string, const char*>> cases{
        {zip_of(without_sheet), "'xl/log.xml' is missing"},
        {zip_of(changed(sound, "xl/log.xml", "</worksheet>", "")), "cut short"},
        {zip_of(changed(sound, "xl/log.xml", "<row>", "<row r='5'>")), "followed by a row with the number '5'"},
        {zip_of(changed(sound, "xl/log.xml", "<c s='1'", "<c r='A2'")), "out of place"},
        {zip_of(changed(sound, "xl/log.xml", "<c s='1'", "<c t='s'")), "text that is missing"},
        {zip_of(changed(sound, "_rels/.rels", "workbook.xml", "workbook.bin")), ".xlsb"},
        {zip_of(changed(sound, "_rels/.rels", "xl/workbook", "word/document")), "no workbook"},
        {replace_all(zip_of(sound), "45364", "45365"), "damaged"}};
    for (const auto& [file, cause] : cases) {
        EXPECT_THAT(log_refusal(file), mentions(cause));
    }
    const std::string whole = zip_of(sound);
    for (std::size_t size = 4; size < whole.size(); size += 7) {
        EXPECT_THAT(log_refusal(whole.substr(0, size)), mentions("cut short")) << size;
    }
}

TEST(Workbook, OneLongTextInManyCellsCountsAsUnpacking) {
    const std::string rows =
        text_row({"case", "activity"}) + repeated(sheet_row(repeated("<c t='s'><v>0</v></c>", 2)), 2000);
    EXPECT_THAT(
        log_refusal(book_of(rows, "<si><t>" + std::string(60'000, 'a') + "</t></si>"), {}, ErrorCode::limit_exceeded),
        mentions("500 times"));
}

}  // namespace
}  // namespace blindfit::testing
