#pragma once

#include <memory>
#include <string>
#include <vector>

#include "json/writer.hpp"
#include "log/event_log.hpp"
#include "options/settings.hpp"

namespace blindfit::tab {

/// The files of the log that the user has dropped in.
class LogFiles {
public:
    void add(std::string name, std::string content);

    /// The same options as last time give the same log, without a second reading. Throws as read_log_files does.
    [[nodiscard]] std::shared_ptr<const EventLog> read(const LogOptions& options);

    /// Of the last reading, even if that failed: the first table's headers, first rows and chosen columns. Null for
    /// XES.
    [[nodiscard]] const JsonText& table() const { return table_; }

private:
    std::vector<File> files_;
    std::shared_ptr<const EventLog> log_;
    std::string read_with_;
    JsonText table_;
};

}  // namespace blindfit::tab
