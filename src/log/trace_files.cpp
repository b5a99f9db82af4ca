#include "log/trace_files.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/sha256.hpp"
#include "core/text.hpp"
#include "input/encoding.hpp"
#include "input/scan.hpp"
#include "log/csv/csv_layout.hpp"
#include "log/limits.hpp"
#include "log/log_builder.hpp"
#include "log/messages.hpp"

namespace blindfit {
namespace {

namespace fs = std::filesystem;

constexpr const char* format_name = "trace list";

fs::path without_gz(const fs::path& path) {
    return ascii_lower(path.extension().string()) == ".gz" ? path.stem() : path.filename();
}

std::string extension_of(const fs::path& path) {
    return ascii_lower(without_gz(path).extension().string());
}

/// Sorts "trace_2" before "trace_10", by padding each run of digits with zeros.
std::string natural_key(std::string_view name) {
    constexpr std::size_t width = 20;
    std::string key;
    while (!name.empty()) {
        const std::size_t digits = std::min(name.find_first_not_of("0123456789"), name.size());
        key.append(digits > 0 && digits < width ? width - digits : 0, '0');
        key += name.substr(0, std::max<std::size_t>(digits, 1));
        name.remove_prefix(std::max<std::size_t>(digits, 1));
    }
    return key;
}

std::vector<fs::path> list_traces(const std::string& folder) {
    std::vector<fs::path> files;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
        if (extension_of(entry->path()) == ".dat" && !entry->path().filename().string().starts_with('.')) {
            files.push_back(entry->path());
        }
    }
    if (error) {
        refuse_log(folder, 0, fmt::format("cannot read: {}; check the path and its permissions", error.message()),
                   ErrorCode::io);
    }
    if (files.empty()) {
        refuse_log(folder, 0, "this is a folder with no .dat traces in it; give the path of a log file");
    }
    std::ranges::sort(files, {},
                      [](const fs::path& file) { return std::pair(natural_key(file.native()), file.native()); });
    return files;
}

void require_plain_options(const std::string& name, const LogOptions& options) {
    if (options.case_column || options.activity_column || options.timestamp_column || options.lifecycle_column ||
        options.classifier || options.sort_by_time || options.from || options.to || !options.kept_columns.empty()) {
        refuse_log(name, 0, "a trace of one activity to a line has no columns and no times; drop the options for them",
                   ErrorCode::invalid_usage);
    }
}

void add_trace(LogBuilder& builder, std::string_view text, const fs::path& file) {
    const CaseHandle trace = builder.add_case(printable(without_gz(file).stem().string()));
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        if (!normalise_label(line).empty()) {
            builder.add_event(trace, {.activity = line});
        }
    }
}

/// Whether the first lines, two or more, all hold one of the usual separators.
bool looks_like_table(std::string_view text) {
    return std::ranges::any_of(usual_separators, [text](char separator) {
        std::size_t rows = 0;
        for (CsvRecords records(text, separator); rows < 20 && records.next(); ++rows) {
            if (records.fields().size() < 2) {
                return false;
            }
        }
        return rows > 1;
    });
}

}  // namespace

bool is_trace_file(std::string_view text, const std::string& name, const LogOptions& options) {
    if (options.separator || options.case_column || options.activity_column || looks_like_table(text)) {
        return false;
    }
    const std::string extension = extension_of(name);
    return extension == ".dat" || ((extension.empty() || extension == ".txt") &&
                                   text.find_first_of(usual_separators) == std::string_view::npos);
}

EventLog read_trace_file(std::string_view text, const std::string& name, const LogOptions& options) {
    require_plain_options(name, options);
    LogBuilder builder(name, format_name, options);
    builder.note("read as one case, with one activity to a line");
    add_trace(builder, text, name);
    return std::move(builder).finish(EventOrder::as_given);
}

EventLog read_trace_folder(const std::string& path, const LogOptions& options) {
    const std::vector<fs::path> files = list_traces(path);
    require_plain_options(path, options);
    LogBuilder builder(path, format_name, options);
    builder.note(
        fmt::format("read {} as one case each, with one activity to a line", counted(files.size(), ".dat file")));
    Sha256 digests;
    for (const fs::path& file : files) {
        const auto input = open_file(file, {file, FileKind::log, options.stop});
        DecodedText decoded(*input, options.encoding);
        const bool markup = decoded.is_markup();
        const std::string text = decoded.read_whole(log_limits::text_bytes);
        if (markup || trimmed(text).empty() || has_csv_header(text, {})) {
            refuse_log(file.string(), 0,
                       fmt::format("this is {}, not a trace of one activity to a line; move it out of the folder",
                                   trimmed(text).empty() ? "an empty file" : "XML or a table"));
        }
        for (const Note& note : decoded.notes()) {
            builder.add_notes({{note.level, fmt::format("{}: {}", printable(file.filename().string()), note.text)}});
        }
        add_trace(builder, text, file);
        digests.add(input->sha256() + '\n');
    }
    EventLog log = std::move(builder).finish(EventOrder::as_given);
    log.sha256 = digests.finish();
    return log;
}

}  // namespace blindfit
