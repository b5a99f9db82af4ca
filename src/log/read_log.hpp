#pragma once

#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "blindfit/options.hpp"
#include "log/event_log.hpp"

namespace blindfit {

/// Reads a log in any supported format, told by its content. The path "-" is standard input, and a
/// folder is a log of .dat traces.
/// Throws Error (io, invalid_log, invalid_usage, limit_exceeded, cancelled).
[[nodiscard]] EventLog read_log(const std::string& path, const LogOptions& options = {});

struct TableHead;

/// Sees the start of a log's first table, before its columns are chosen.
using TableListener = std::function<void(const TableHead&)>;

struct LogFile {
    std::string path;
    std::optional<std::string_view> content;  ///< If there is any, the path is only a name.
};

/// As read_log, for one log in several files. Tables may share cases, whose events are then sorted together.
/// A log of several is named by its files without their folders, as "a.csv, b.csv". Its digest, like a folder's, is
/// that of the files' digests in hexadecimal, one to a line.
[[nodiscard]] EventLog read_log_files(std::span<const LogFile> files, const LogOptions& options = {},
                                      const TableListener& see = {});

/// As read_log, for content in memory.
[[nodiscard]] EventLog parse_log(std::string_view content, const std::string& name, const LogOptions& options = {});

}  // namespace blindfit
