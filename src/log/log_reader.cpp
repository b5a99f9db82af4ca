#include "log/log_reader.hpp"

#include <fmt/format.h>

#include "core/option.hpp"
#include "core/sha256.hpp"
#include "input/encoding.hpp"
#include "input/scan.hpp"
#include "log/csv/csv_header.hpp"
#include "log/csv/csv_table.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"
#include "log/table/read_tables.hpp"
#include "log/trace_files.hpp"
#include "log/xes/xes.hpp"
#include "log/xlsx/parts.hpp"
#include "log/xlsx/sheet_table.hpp"
#include "log/zipped_log.hpp"

namespace blindfit {
namespace {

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

}  // namespace

void LogReader::add(Input& input) {
    PeekedSource bytes(input);
    if (is_zip(bytes.start())) {
        add_archive(load_archive(bytes, input));
    } else {
        add_text(bytes, input.origin(), input.origin().name);
    }
}

void LogReader::add_workbook(std::unique_ptr<ZipArchive> archive) {
    tables_.push_back(xlsx::open_sheet(std::move(archive), options_));
    has_workbook_ = true;
}

void LogReader::add_archive(std::unique_ptr<ZipArchive> archive) {
    if (xlsx::is_office_file(*archive)) {
        add_workbook(std::move(archive));
        return;
    }
    const ZippedLog log = find_zipped_log(*archive);
    if (log.members.size() == 1) {
        add_member(*archive, log.members[0]);
    } else {
        TraceFiles traces(archive->origin().name, log.members.size(), options_, builder_);
        for (const std::string& member : log.members) {
            traces.add(*archive->open_file(member), member);
        }
    }
    archive_notes_.push_back(
        {Note::Level::note,
         fmt::format("read {} from the ZIP archive{}", quote_some(log.members, 3),
                     log.others.empty() ? "" : fmt::format(", and left {} unread", quote_some(log.others, 3)))});
}

void LogReader::add_member(ZipArchive& archive, const std::string& member) {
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
    add_workbook(std::move(inner));
}

void LogReader::add_text(Source& bytes, const Origin& origin, const std::string& file_name) {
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
    if (!locate_header(text, options_).recognised) {
        refuse_json(trimmed(text), origin);
        if (is_trace_file(text, file_name, options_)) {
            TraceFiles(origin.name, std::nullopt, options_, builder_).add(text, decoded.notes(), file_name);
            return;
        }
    }
    // Without a header, the table's reader has the message that lists what it saw.
    tables_.push_back(open_csv(std::move(text), origin.name, decoded.notes(), options_));
}

std::string LogReader::add_folder(const std::string& path) {
    const std::vector<std::string> files = list_traces(path);
    TraceFiles traces(path, files.size(), options_, builder_);
    Sha256 digests;
    for (const std::string& file : files) {
        const auto input = open_file(file, {file, FileKind::log, options_.stop});
        traces.add(*input, file);
        digests.add(input->sha256() + '\n');
    }
    return digests.finish();
}

EventLog LogReader::finish() && {
    if (options_.sheet && !has_workbook_) {
        refuse_log(name_, 0, compose("{} is for a workbook, and this is none; leave it out", option::sheet),
                   ErrorCode::invalid_usage);
    }
    read_tables(tables_, options_, builder_);
    tables_.clear();
    EventLog log = std::move(builder_).finish();
    log.notes.insert(log.notes.begin(), archive_notes_.begin(), archive_notes_.end());
    return log;
}

}  // namespace blindfit
