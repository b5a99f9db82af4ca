#include "log/formats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "log/labels/near_match.hpp"

namespace blindfit {
namespace {

/// Folders, and what file managers and Excel leave beside a file.
bool is_litter(std::string_view path) {
    const std::string name = ascii_lower(path.substr(path.rfind('/') + 1));
    return name.empty() || name.starts_with('.') || name.starts_with("~$") || path.starts_with("__MACOSX/") ||
           name == "thumbs.db" || name == "desktop.ini";
}

/// Those that are refused by their kind count too, so that no log is passed over for another.
bool is_named_like_log(const std::string& path) {
    return is_listed(extension_of(path),
                     ".xes .csv .tsv .xlsx .xlsm .dat .xls .xlsb .ods .parquet .mxml .jsonocel .xmlocel .zip");
}

}  // namespace

ZippedLog find_zipped_log(const ZipArchive& archive) {
    if (archive.has("mimetype") && archive.has("content.xml")) {
        archive.origin().refuse(0, "this is an OpenDocument file, such as .ods; save the sheet as .xlsx or CSV");
    }
    ZippedLog log;
    for (const std::string& name : archive.names()) {
        if (!is_litter(name)) {
            (is_named_like_log(name) ? log.members : log.others).push_back(name);
        }
    }
    if (log.members.empty() && log.others.size() == 1) {
        std::swap(log.members, log.others);
    }
    if (log.members.empty()) {
        archive.origin().refuse(
            0,
            log.others.empty()
                ? "the ZIP archive is empty; download or export the log again"
                : fmt::format("no file in the ZIP archive is named like a log: it holds {}; unpack it and give the log",
                              quote_some(log.others)));
    }
    if (log.members.size() > 1 && !std::ranges::all_of(log.members, has_trace_name)) {
        archive.origin().refuse(
            0, fmt::format("the ZIP archive holds several logs, {}; unpack it, and give the files that belong together",
                           quote_some(log.members)));
    }
    std::ranges::sort(log.members, natural_less);
    return log;
}

}  // namespace blindfit
