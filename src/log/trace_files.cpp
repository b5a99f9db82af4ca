
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>

#include "core/text.hpp"
#include "input/encoding.hpp"
#include "input/scan.hpp"
#include "log/csv/csv_records.hpp"
#include "log/formats.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"

namespace blindfit {
namespace {

namespace fs = std::filesystem;

fs::path without_gz(const fs::path& path) {
    return ascii_lower(path.extension().string()) == ".gz" ? path.stem() : path.filename();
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

std::string extension_of(const std::string& path) {
    return ascii_lower(without_gz(path).extension().string());
}

bool is_trace_file(std::string_view text, const std::string& name, const LogOptions& options) {
    if (options.separator || options.case_column || options.activity_column || looks_like_table(text)) {
        return false;
    }
    const std::string extension = extension_of(name);
    return extension == ".dat" || ((extension.empty() || extension == ".txt") &&
                                   text.find_first_of(usual_separators) == std::string_view::npos);
}

std::vector<std::string> list_traces(const std::string& folder) {
    std::vector<std::string> files;
    std::error_code error;
    for (fs::directory_iterator entry(folder, error), end; !error && entry != end; entry.increment(error)) {
        if (has_trace_name(entry->path()) && !entry->path().filename().string().starts_with('.')) {
            files.push_back(entry->path());
        }
    }
    if (error) {
        refuse_log(folder, 0, fmt::format("cannot read: {}; check the path and its permissions", error.message()),
                   ErrorCode::io);
    }
    if (files.empty()) {
        refuse_log(folder, 0, "this is a folder with no .dat traces in it; give the paths of the log's files");
    }
    std::ranges::sort(files, natural_less);
    return files;
}

void begin_traces(const std::string& name, std::optional<std::size_t> count, const LogOptions& options,
                  LogBuilder& builder) {
    if (options.case_column || options.activity_column || options.timestamp_column || options.lifecycle_column ||
        options.classifier || options.order_column || options.sort_by_time || options.from || options.to ||
        !options.kept_columns.empty()) {
        refuse_log(name, 0, "a trace of one activity to a line has no columns and no times; drop the options for them",
                   ErrorCode::invalid_usage);
    }
    builder.begin_file(name, "trace list");
    builder.note(
        count ? fmt::format("read {} as one case each, with one activity to a line", counted(*count, ".dat file"))
              : "read as one case, with one activity to a line");
}

void read_trace(Input& input, const std::string& file, const LogOptions& options, LogBuilder& builder) {
    TextFile decoded(input, input.origin(), options.encoding);
    const bool markup = decoded.is_markup();
    const std::string text = decoded.read_whole(log_limits::text_bytes);
    if (markup || trimmed(text).empty() || has_log_header(text, {})) {
        input.origin().refuse(
            0, fmt::format("this is {}, not a trace of one activity to a line; move it out of the folder",
                           trimmed(text).empty() ? "an empty file" : "XML or a table"));
    }
    for (const Note& note : decoded.notes()) {
        builder.add_notes({{note.level, compose("{}: {}", printable(fs::path(file).filename().string()), note)}});
    }
    add_trace(text, file, builder);
}

void add_trace(std::string_view text, const std::string& file, LogBuilder& builder) {
    const CaseHandle trace = builder.add_case(printable(without_gz(file).stem().string()));
    while (!text.empty()) {
        const std::string_view line = take_line(text);
        if (!normalise_label(line).empty()) {
            builder.add_event(trace, {.activity = line});
        }
    }
}

}  // namespace blindfit
