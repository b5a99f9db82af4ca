#include "log/read_log.hpp"

#include <filesystem>

#include "input/encoding.hpp"
#include "input/scan.hpp"
#include "log/csv/csv.hpp"
#include "log/csv/csv_layout.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"
#include "log/trace_files.hpp"
#include "log/xes/xes.hpp"

namespace blindfit {
namespace {

EventLog read_plain_text(std::string_view text, const std::string& name, const LogOptions& options) {
    const std::string_view content = trimmed(text);
    if (content.empty()) {
        refuse_log(name, 0, "the file is empty; download or export the log again");
    }
    if (has_csv_header(text, options)) {
        return read_csv(text, name, options);
    }
    if ((content.starts_with('{') && content.ends_with('}')) ||
        (content.starts_with('[') && content.ends_with(']') && content.find_first_of("{\",") < content.size())) {
        refuse_log(name, 0, "this is JSON; give an event log in XES or CSV, and a model with --model");
    }
    // Without a header, the CSV reader has the message that lists what it saw.
    return is_trace_file(text, name, options) ? read_trace_file(text, name, options) : read_csv(text, name, options);
}

EventLog read_input(Input& input, const LogOptions& options) {
    const std::string& name = input.origin().name;
    DecodedText text(input, options.encoding);
    EventLog log = text.is_markup() ? read_xes(text.source(), name, options)
                                    : read_plain_text(text.read_whole(log_limits::text_bytes), name, options);
    log.sha256 = input.sha256();
    log.notes.insert(log.notes.begin(), text.notes().begin(), text.notes().end());
    return log;
}

}  // namespace

EventLog read_log(const std::string& path, const LogOptions& options) {
    if (std::error_code ignored; path != "-" && std::filesystem::is_directory(path, ignored)) {
        return read_trace_folder(path, options);
    }
    const std::string name = path == "-" ? "standard input" : path;
    return read_input(*open_file(path, {name, FileKind::log, options.stop}), options);
}

EventLog parse_log(std::string_view content, const std::string& name, const LogOptions& options) {
    return read_input(*open_memory(content, {name, FileKind::log, options.stop}), options);
}

}  // namespace blindfit
