#include "log/read_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <map>

#include "core/option.hpp"
#include "core/sha256.hpp"
#include "input/encoding.hpp"
#include "input/scan.hpp"
#include "log/formats.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"
#include "log/xlsx/workbook.hpp"

namespace blindfit {
namespace {

std::string name_of(const File& file) {
    return file.path == "-" && !file.content ? "standard input" : file.path;
}

std::string name_of(std::span<const File> files) {
    std::vector<std::string> names;
    for (const File& file : files) {
        const std::filesystem::path path = name_of(file);
        names.push_back((path.has_filename() ? path : path.parent_path()).filename());
    }
    return files.size() == 1 ? name_of(files[0]) : list_files(names);
}

std::unique_ptr<ZipArchive> load_archive(Source& bytes, const Input& input) {
    return std::make_unique<ZipArchive>(join_pieces(bytes, input.origin(), log_limits::text_bytes), input.origin(),
                                        input.uses_threads());
}

void refuse_json(std::string_view content, const Origin& origin) {
    if ((content.starts_with('{') && content.ends_with('}')) ||
        (content.starts_with('[') && content.ends_with(']') && content.find_first_of("{\",") < content.size())) {
        origin.refuse(
            0, looks_like_ocel(content)
                   ? ocel_refusal
                   : compose("this is JSON; give an event log in XES or CSV, and a model with {}", option::model));
    }
}

/// Reads files of any format, told by their content, into one log.
class LogReader {
public:
    LogReader(const std::string& name, const LogOptions& options)
        : name_(name), options_(options), builder_(name, options) {}

    /// Gives the file's digest.
    std::string add(const File& file) {
        if (std::error_code ignored;
            !file.content && file.path != "-" && std::filesystem::is_directory(file.path, ignored)) {
            return add_folder(file.path);
        }
        const Origin origin{name_of(file), FileKind::log, options_.stop};
        const auto input = file.content ? open_memory(*file.content, origin) : open_file(file.path, origin);
        if (PeekedSource bytes(*input); is_zip(bytes.start())) {
            add_archive(load_archive(bytes, *input));
        } else {
            add_text(bytes, origin, origin.name);
        }
        return input->sha256();
    }

    /// The log has no digest yet.
    EventLog finish(const LogContext& context) && {
        if (options_.sheet && std::ranges::none_of(tables_, [](auto& it) { return it->head().format == "XLSX"; })) {
            refuse_log(name_, 0, compose("{} is for a workbook, and this is none; leave it out", option::sheet),
                       ErrorCode::invalid_usage);
        }
        read_tables(tables_, options_, context, builder_);
        tables_.clear();
        EventLog log = std::move(builder_).finish();
        log.notes.insert(log.notes.begin(), archive_notes_.begin(), archive_notes_.end());
        return log;
    }

private:
    void add_archive(std::unique_ptr<ZipArchive> archive) {
        if (xlsx::is_office_file(*archive)) {
            tables_.push_back(xlsx::open_sheet(std::move(archive), options_));
            return;
        }
        const ZippedLog log = find_zipped_log(*archive);
        if (log.members.size() == 1) {
            add_member(*archive, log.members[0]);
        } else {
            begin_traces(archive->origin().name, log.members.size(), options_, builder_);
            for (const std::string& member : log.members) {
                read_trace(*archive->open_file(member), member, options_, builder_);
            }
        }
        archive_notes_.push_back(remark(
            fmt::format("read {} from the ZIP archive{}", quote_some(log.members, 3),
                        log.others.empty() ? "" : fmt::format(", and left {} unread", quote_some(log.others, 3)))));
    }

    void add_member(ZipArchive& archive, const std::string& member) {
        const auto input = archive.open_file(member);
        PeekedSource bytes(*input);
        if (!is_zip(bytes.start())) {
            add_text(bytes, input->origin(), member);
            return;
        }
        auto inner = load_archive(bytes, *input);
        if (!xlsx::is_office_file(*inner)) {
            input->origin().refuse(0, "this is a ZIP archive inside a ZIP archive; unpack the outer one");
        }
        inner->limit_by(archive);
        tables_.push_back(xlsx::open_sheet(std::move(inner), options_));
    }

    void add_text(Source& bytes, const Origin& origin, const std::string& file_name) {
        TextFile decoded(bytes, origin, options_.encoding);
        if (decoded.is_markup()) {
            builder_.begin_file(origin.name, "XES", {.by_time = options_.sort_by_time});
            builder_.add_notes(decoded.notes());
            read_xes(decoded, options_, builder_);
            return;
        }
        std::string text = decoded.read_whole(log_limits::text_bytes);
        if (trimmed(text).empty()) {
            origin.refuse(0, "the file is empty; download or export it again");
        }
        if (!has_log_header(text, options_)) {
            refuse_json(trimmed(text), origin);
            if (is_trace_file(text, file_name, options_)) {
                begin_traces(origin.name, std::nullopt, options_, builder_);
                builder_.add_notes(decoded.notes());
                add_trace(text, file_name, builder_);
                return;
            }
        }
        // Without a header, the table's reader has the message that lists what it saw.
        tables_.push_back(open_csv(std::move(text), origin.name, decoded.notes(), options_));
    }

    /// Each .dat file is a case. Gives the digest of their digests.
    std::string add_folder(const std::string& path) {
        const std::vector<std::string> files = list_traces(path);
        begin_traces(path, files.size(), options_, builder_);
        Sha256 digests;
        for (const std::string& file : files) {
            const auto input = open_file(file, {file, FileKind::log, options_.stop});
            read_trace(*input, file, options_, builder_);
            digests.add(input->sha256() + '\n');
        }
        return digests.finish();
    }

    std::string name_;
    const LogOptions& options_;
    LogBuilder builder_;
    std::vector<std::unique_ptr<Table>> tables_;  ///< They wait for each other, to settle their dates together.
    Notes archive_notes_;
};

}  // namespace

EventLog read_log_files(std::span<const File> files, const LogOptions& options, const LogContext& context) {
    if (files.empty()) {
        throw Error(ErrorCode::invalid_usage, "no log is given; name at least one file");
    }
    LogReader reader(name_of(files), options);
    std::map<std::string, const File*> by_digest;
    Sha256 digests;
    for (const File& file : files) {
        const std::string digest = reader.add(file);
        digests.add(digest + '\n');
        // Two traces may well be alike, as their files' names tell the cases apart.
        const auto [same, is_new] = by_digest.try_emplace(digest, &file);
        if (!is_new && (!has_trace_name(file.path) || same->second->path == file.path)) {
            refuse_log(name_of(file), 0,
                       fmt::format("it has the same content as {}; give it once", printable(name_of(*same->second))),
                       ErrorCode::invalid_usage);
        }
    }
    EventLog log = std::move(reader).finish(context);
    log.sha256 = files.size() == 1 ? by_digest.begin()->first : digests.finish();
    return log;
}

}  // namespace blindfit
