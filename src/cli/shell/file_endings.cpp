#include "cli/shell/file_endings.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blindfit/error.hpp"
#include "core/text.hpp"

namespace blindfit::cli {

void refuse_foreign_ending(std::string_view path, std::initializer_list<std::string_view> written,
                           std::string_view advice) {
    const std::string name = ascii_lower(path);
    for (const std::string_view ending :
         {".csv",  ".tsv", ".json", ".jsonl", ".xml", ".yaml", ".yml", ".parquet", ".xes", ".pnml", ".bpmn",
          ".xlsx", ".xls", ".ods",  ".docx",  ".doc", ".odt",  ".rtf", ".pptx",    ".pdf", ".html", ".htm",
          ".svg",  ".png", ".jpg",  ".jpeg",  ".gif", ".webp", ".eps", ".dot",     ".gv",  ".zip",  ".gz"}) {
        if (name.ends_with(ending) && std::ranges::count(written, ending) == 0) {
            throw Error(ErrorCode::invalid_usage,
                        fmt::format("{} would not be a {} file: {}", quote(path), ending, advice));
        }
    }
}

}  // namespace blindfit::cli
