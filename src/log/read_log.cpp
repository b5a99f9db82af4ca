#include "log/read_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/sha256.hpp"
#include "log/log_reader.hpp"
#include "log/messages.hpp"
#include "log/trace_files.hpp"

namespace blindfit {
namespace {

std::string name_of(const LogFile& file) {
    return file.path == "-" && !file.content ? "standard input" : file.path;
}

std::string name_of(std::span<const LogFile> files) {
    std::vector<std::string> names;
    for (const LogFile& file : files) {
        const std::filesystem::path path = name_of(file);
        names.push_back((path.has_filename() ? path : path.parent_path()).filename());
    }
    return files.size() == 1 ? name_of(files[0]) : list_files(names);
}

/// Gives the file's digest.
std::string add_file(LogReader& reader, const LogFile& file, StopFlag stop) {
    if (std::error_code ignored;
        !file.content && file.path != "-" && std::filesystem::is_directory(file.path, ignored)) {
        return reader.add_folder(file.path);
    }
    const Origin origin{name_of(file), FileKind::log, stop};
    const auto input = file.content ? open_memory(*file.content, origin) : open_file(file.path, origin);
    reader.add(*input);
    return input->sha256();
}

}  // namespace

EventLog read_log_files(std::span<const LogFile> files, const LogOptions& options, const TableListener& see) {
    if (files.empty()) {
        throw Error(ErrorCode::invalid_usage, "no log is given; name at least one file");
    }
    LogReader reader(name_of(files), options);
    std::map<std::string, const LogFile*> by_digest;
    Sha256 digests;
    for (const LogFile& file : files) {
        const std::string digest = add_file(reader, file, options.stop);
        digests.add(digest + '\n');
        // Two traces may well be alike, as their files' names tell the cases apart.
        const auto [same, is_new] = by_digest.try_emplace(digest, &file);
        if (!is_new && (!has_trace_name(file.path) || same->second->path == file.path)) {
            refuse_log(name_of(file), 0,
                       fmt::format("it has the same content as {}, so every event would count twice; give it once",
                                   printable(name_of(*same->second))),
                       ErrorCode::invalid_usage);
        }
    }
    if (see && reader.first_table() != nullptr) {
        see(*reader.first_table());
    }
    EventLog log = std::move(reader).finish();
    log.sha256 = files.size() == 1 ? by_digest.begin()->first : digests.finish();
    return log;
}

EventLog read_log(const std::string& path, const LogOptions& options) {
    return read_log_files(std::vector<LogFile>{{path}}, options);
}

EventLog parse_log(std::string_view content, const std::string& name, const LogOptions& options) {
    return read_log_files(std::vector<LogFile>{{name, content}}, options);
}

}  // namespace blindfit
