#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "input/source.hpp"
#include "log/log_builder.hpp"

namespace blindfit {

/// In lower case, and before any ".gz".
[[nodiscard]] std::string extension_of(const std::string& path);

[[nodiscard]] inline bool has_trace_name(const std::string& path) {
    return extension_of(path) == ".dat";
}

/// Whether text that has no CSV header is to be read as one trace. Any text could be, so here the name counts too.
[[nodiscard]] bool is_trace_file(std::string_view text, const std::string& name, const LogOptions& options);

/// The .dat files of a folder, in natural order. Throws Error (io, invalid_log).
[[nodiscard]] std::vector<std::string> list_traces(const std::string& folder);

/// Begins the file for add_trace. `name` is that of a folder or an archive of `count` traces, or else of a single
/// trace.
void begin_traces(const std::string& name, std::optional<std::size_t> count, const LogOptions& options,
                  LogBuilder& builder);

/// Adds valid UTF-8 text of one activity to a line, as a case that is named after its file.
void add_trace(std::string_view text, const std::string& file, LogBuilder& builder);

/// As add_trace, for one of several files, which is refused unless it is a trace.
void read_trace(Input& input, const std::string& file, const LogOptions& options, LogBuilder& builder);

}  // namespace blindfit
