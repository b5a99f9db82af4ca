#pragma once

#include <zlib.h>

#include <cstdint>
#include <map>
#include <string>

// ZIP archives and workbooks, for tests and fuzzers.
namespace blindfit::testing {

using Members = std::map<std::string, std::string>;

/// The members are stored as they are, unpacked.
[[nodiscard]] inline std::string zip_of(const Members& members) {
    const auto bytes = [](std::uint64_t number, unsigned count) {
        std::string text;
        for (; count > 0; --count, number >>= 8) {
            text += static_cast<char>(number & 0xff);
        }
        return text;
    };
    std::string files;
    std::string index;
    for (const auto& [name, content] : members) {
        const uLong checksum = crc32_z(0, reinterpret_cast<const Bytef*>(content.data()), content.size());
        const std::string facts = bytes(10, 10) + bytes(checksum, 4) + bytes(content.size(), 4) +
                                  bytes(content.size(), 4) + bytes(name.size(), 4);
        index.append("PK\x01\x02")
            .append(bytes(10, 2))
            .append(facts)
            .append(bytes(0, 10))
            .append(bytes(files.size(), 4))
            .append(name);
        files.append("PK\x03\x04").append(facts).append(name).append(content);
    }
    return files + index + "PK\x05\x06" + bytes(0, 4) + bytes(members.size(), 2) + bytes(members.size(), 2) +
           bytes(index.size(), 4) + bytes(files.size(), 4) + bytes(0, 2);
}

/// The parts of a workbook with one sheet, "Log". Its styles are: 0 general, 1 day and time, 2 day, 3 time of day.
/// Its list of sheets may refer to xl/other.xml as "other".
[[nodiscard]] inline Members workbook_parts(const std::string& rows, const std::string& strings = "") {
    const auto reference = [](const std::string& id, const std::string& kind, const std::string& target) {
        return "<Relationship Id='" + id + "' Type='http://example.org/" + kind + "' Target='" + target + "'/>";
    };
    return {
        {"_rels/.rels", "<Relationships>" + reference("a", "officeDocument", "xl/workbook.xml") + "</Relationships>"},
        {"xl/_rels/workbook.xml.rels", "<Relationships>" + reference("log", "worksheet", "log.xml") +
                                           reference("other", "worksheet", "/xl/other.xml") +
                                           reference("b", "sharedStrings", "strings.xml") +
                                           reference("c", "styles", "styles.xml") + "</Relationships>"},
        {"xl/workbook.xml",
         "<workbook xmlns:r='r'><workbookPr/><sheets><sheet name='Log' r:id='log'/></sheets></workbook>"},
        {"xl/styles.xml",
         "<styleSheet><numFmts></numFmts><cellXfs><xf numFmtId='0'/><xf numFmtId='22'/><xf numFmtId='14'/>"
         "<xf numFmtId='21'/><xf numFmtId='164'/></cellXfs></styleSheet>"},
        {"xl/strings.xml", "<sst>" + strings + "</sst>"},
        {"xl/log.xml", "<worksheet><sheetData>" + rows + "</sheetData></worksheet>"}};
}

}  // namespace blindfit::testing
