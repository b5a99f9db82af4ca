#include "cli/shell/command_line.hpp"

#include <algorithm>
#include <filesystem>
#include <fstream>

#include "core/files.hpp"
#include "core/text.hpp"
#include "offline/common/envelope.hpp"

namespace blindfit::cli {
namespace {

namespace fs = std::filesystem;

struct NamedFile {
    std::string option;
    std::string path;
    bool is_output = false;
};

bool same_file(const std::string& left, const std::string& right) {
    std::error_code ignored;
    if (fs::is_other(left, ignored)) {
        return false;  // A device or pipe holds nothing that could be lost.
    }
    const auto resolved = [&](const std::string& path) {
        return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
    };
    return fs::equivalent(left, right, ignored) || (!resolved(left).empty() && resolved(left) == resolved(right));
}

void refuse_clash(const NamedFile& first, const NamedFile& second) {
    if (first.path == "-" && second.path == "-" && first.is_output == second.is_output) {
        throw misuse("{} and {} cannot both use standard {}; name a file for one of them", first.option, second.option,
                     first.is_output ? "output" : "input");
    }
    const NamedFile& output = second.is_output ? second : first;
    const NamedFile& other = second.is_output ? first : second;
    if (!output.is_output || output.path == "-" || (other.path == "-" && other.is_output)) {
        return;
    }
    if (same_file(output.path, other.path == "-" ? "/dev/stdin" : other.path)) {
        throw misuse("{} {} would overwrite the file given as {}; choose another name", output.option,
                     quote(output.path), other.option);
    }
}

/// A server's TLS key, ledger, salt or token cannot be made again.
void refuse_to_replace_secret(const NamedFile& file) {
    if (std::error_code ignored; !fs::is_regular_file(file.path, ignored)) {
        return;
    }
    std::string start(80, '\0');
    std::ifstream stream(file.path, std::ios::binary);
    start.resize(stream.read(start.data(), std::ssize(start)).gcount());
    const bool is_token = start.size() == 65 && start.find_first_not_of("0123456789abcdef") == 64;
    const bool is_key = start.starts_with("-----BEGIN") && start.find("PRIVATE KEY") != std::string::npos;
    const bool is_invitation = start.find(R"("blindfit-invitation")") != std::string::npos;
    if (is_token || is_key || is_invitation || start.starts_with("SQLite format 3")) {
        throw misuse("{} {} would overwrite a key, token, invitation, salt or database; choose another name",
                     file.option, quote(file.path));
    }
}

}  // namespace

void refuse_foreign_ending(std::string_view path, std::initializer_list<std::string_view> written,
                           std::string_view advice) {
    const std::string name = ascii_lower(path);
    for (const std::string_view ending :
         {".csv",  ".tsv", ".json", ".jsonl", ".xml", ".yaml", ".yml", ".parquet", ".xes", ".pnml", ".bpmn",
          ".xlsx", ".xls", ".ods",  ".docx",  ".doc", ".odt",  ".rtf", ".pptx",    ".pdf", ".html", ".htm",
          ".svg",  ".png", ".jpg",  ".jpeg",  ".gif", ".webp", ".eps", ".dot",     ".gv",  ".zip",  ".gz"}) {
        if (name.ends_with(ending) && std::ranges::count(written, ending) == 0) {
            throw misuse("{} would not be a {} file: {}", quote(path), ending, advice);
        }
    }
}

void check_paths(const Command& command, const Arguments& arguments) {
    std::vector<NamedFile> earlier;
    for (const Option& option : command.options()) {
        if (option.path() != Path::input && option.path() != Path::output) {
            continue;
        }
        for (const std::string& path : arguments.texts(option.name)) {
            const NamedFile file{option.name, path, option.path() == Path::output};
            for (const NamedFile& other : earlier) {
                refuse_clash(other, file);
            }
            if (file.is_output && path != "-") {
                require_writable(path);
                offline::refuse_to_replace_key(path);
                refuse_to_replace_secret(file);
            }
            earlier.push_back(file);
        }
    }
}

}  // namespace blindfit::cli
