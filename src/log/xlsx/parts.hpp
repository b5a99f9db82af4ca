#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "input/xml_stream.hpp"
#include "input/zip.hpp"

// A workbook is a ZIP archive of XML parts that refer to each other.
namespace blindfit::xlsx {

struct SheetEntry {
    std::string name;
    std::string part;  ///< Empty for a chart, and for any other sheet that has no cells.
    bool hidden = false;
};

/// Where the parts of a workbook are, and what holds for all its sheets.
struct Contents {
    std::vector<SheetEntry> sheets;
    std::string strings_part;  ///< This and the next are empty if there is none.
    std::string styles_part;
    bool counts_from_1904 = false;
    bool awaits_calculation = false;  ///< Its writer asks for all formulas to be computed on opening.
};

[[nodiscard]] inline bool is_true(std::string_view value) {
    return value == "1" || value == "true";
}

/// Whether an archive is an Office document of any kind.
[[nodiscard]] bool is_office_file(const ZipArchive& archive);

/// Throws Error (invalid_log, limit_exceeded), also for an Office document that is no workbook in XML.
[[nodiscard]] Contents read_contents(ZipArchive& archive);

void stream_part(ZipArchive& archive, const std::string& part, const XmlHandlers& handlers);

[[noreturn]] void refuse_damage(const ZipArchive& archive, std::string_view what);

}  // namespace blindfit::xlsx
