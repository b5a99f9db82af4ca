#pragma once

#include <functional>
#include <span>

#include "blindfit/blindfit.hpp"
#include "log/event_log.hpp"

namespace blindfit {

struct Layout;
struct TableHead;

struct LogContext {
    /// Sees the start of a log's first table, and then again with its columns, once they are chosen.
    std::function<void(const TableHead&, const Layout*)> see = [](const TableHead&, const Layout*) {};
    /// Those of a net at hand. An engine's rows for BPMN events count if they have such a name.
    std::vector<std::string> activities{};
};

/// Reads one log from files in any supported format, told by their content. The path "-" is standard input, and a
/// folder is a log of .dat traces. Tables may share cases, whose events are then sorted together. A log of several is
/// named by its files without their folders, as "a.csv, b.csv". Its digest, like a folder's, is that of the files'
/// digests in hexadecimal, one to a line. Throws Error (io, invalid_log, invalid_usage, limit_exceeded, cancelled).
[[nodiscard]] EventLog read_log_files(std::span<const File> files, const LogOptions& options = {},
                                      const LogContext& context = {});

}  // namespace blindfit
