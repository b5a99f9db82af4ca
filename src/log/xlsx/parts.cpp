#include "log/xlsx/workbook.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "core/text.hpp"
#include "log/limits.hpp"

namespace blindfit::xlsx {
namespace {

struct Reference {
    std::string kind;  ///< The last word of its type, which the standard's strict and transitional forms share.
    std::string part;
};

/// By their ids. The archive's own are those of the part with no name.
std::map<std::string, Reference> references_of(ZipArchive& archive, const std::filesystem::path& part) {
    std::map<std::string, Reference> references;
    const auto open = [&](const XmlTag& tag) {
        if (tag.name == "Relationship" && tag.attribute("TargetMode") != "External") {
            const std::string_view type = tag.attribute("Type");
            const auto target = (part.parent_path() / tag.attribute("Target")).lexically_normal().relative_path();
            references[std::string(tag.attribute("Id"))] = {std::string(type.substr(type.rfind('/') + 1)), target};
        }
    };
    stream_part(archive, part.parent_path() / "_rels" / (part.filename().string() + ".rels"), {open});
    return references;
}

std::string part_of_kind(const std::map<std::string, Reference>& references, std::string_view kind) {
    const auto found = std::ranges::find_if(references, [&](const auto& entry) { return entry.second.kind == kind; });
    return found == references.end() ? "" : found->second.part;
}

}  // namespace

bool is_office_file(const ZipArchive& archive) {
    return archive.has("_rels/.rels") || archive.has("xl/workbook.xml");
}

void refuse_damage(const ZipArchive& archive, std::string_view what) {
    archive.origin().refuse(0, fmt::format("the workbook is damaged: {}; save or export it again", what));
}

void stream_part(ZipArchive& archive, const std::string& part, const XmlHandlers& handlers) {
    const Origin origin{fmt::format("{}({})", archive.origin().name, part), FileKind::log, archive.origin().stop};
    const auto bytes = archive.open(part);
    stream_xml(*bytes, origin, std::nullopt, handlers);
}

Contents read_contents(ZipArchive& archive) {
    const std::string main = part_of_kind(references_of(archive, ""), "officeDocument");
    if (main.ends_with(".bin")) {
        archive.origin().refuse(0, "this is a binary Excel workbook (.xlsb); save it as .xlsx or CSV");
    }
    if (main.empty() || main.starts_with("word/") || main.starts_with("ppt/") || main.starts_with("visio/")) {
        archive.origin().refuse(0,
                                "this is an Office document but no workbook; give an event log in XES, CSV or .xlsx");
    }
    const auto references = references_of(archive, main);
    Contents contents{.strings_part = part_of_kind(references, "sharedStrings"),
                      .styles_part = part_of_kind(references, "styles")};
    const auto open = [&](const XmlTag& tag) {
        if (tag.name == "workbookPr") {
            contents.counts_from_1904 = contents.counts_from_1904 || is_true(tag.attribute("date1904"));
        } else if (tag.name == "calcPr") {
            contents.awaits_calculation = is_true(tag.attribute("fullCalcOnLoad"));
        } else if (tag.name == "sheet") {
            const auto reference = references.find(std::string(tag.attribute("id")));
            if (reference == references.end()) {
                refuse_damage(archive, fmt::format("its sheet {} is missing", quote(tag.attribute("name"))));
            }
            if (contents.sheets.size() == log_limits::sheets) {
                archive.origin().refuse(
                    0,
                    fmt::format("the workbook has more than the limit of {} sheets; save the log's sheet by itself",
                                log_limits::sheets),
                    ErrorCode::limit_exceeded);
            }
            const std::string_view state = tag.attribute("state");
            contents.sheets.push_back({std::string(tag.attribute("name")),
                                       reference->second.kind == "worksheet" ? reference->second.part : "",
                                       state == "hidden" || state == "veryHidden"});
        }
    };
    stream_part(archive, main, {open});
    return contents;
}

}  // namespace blindfit::xlsx
