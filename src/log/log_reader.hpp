#pragma once

#include <memory>
#include <string>
#include <vector>

#include "input/zip.hpp"
#include "log/log_builder.hpp"
#include "log/table/table.hpp"

namespace blindfit {

/// Reads files of any format, told by their content, into one log. Every call may throw Error.
class LogReader {
public:
    /// `options` must outlive this object.
    LogReader(const std::string& name, const LogOptions& options)
        : name_(name), options_(options), builder_(name, options) {}

    /// Reads to the end of the input.
    void add(Input& input);

    /// Adds each .dat file of a folder as a case. Gives the digest of their digests.
    [[nodiscard]] std::string add_folder(const std::string& path);

    /// Null if no file is a table.
    [[nodiscard]] const TableHead* first_table() const { return tables_.empty() ? nullptr : &tables_.front()->head(); }

    /// The log has no digest yet.
    [[nodiscard]] EventLog finish() &&;

private:
    void add_archive(std::unique_ptr<ZipArchive> archive);
    void add_member(ZipArchive& archive, const std::string& member);
    void add_workbook(std::unique_ptr<ZipArchive> archive);
    void add_text(Source& bytes, const Origin& origin, const std::string& file_name);

    std::string name_;
    const LogOptions& options_;
    LogBuilder builder_;
    std::vector<std::unique_ptr<Table>> tables_;  ///< They wait for each other, to settle their dates together.
    Notes archive_notes_;
    bool has_workbook_ = false;
};

}  // namespace blindfit
