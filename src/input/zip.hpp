#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "input/source.hpp"

struct zip;

namespace blindfit {

[[nodiscard]] inline bool is_zip(std::string_view start) {
    return start.starts_with("PK\x03\x04") || start.starts_with("PK\x05\x06");
}

/// A ZIP archive. Its table of contents is at its end, so it is held in memory, packed; members unpack as streams.
/// Every call may throw Error (invalid_log, limit_exceeded, cancelled).
class ZipArchive {
public:
    /// With `uses_threads`, a large member is unpacked ahead of its reader.
    ZipArchive(std::string content, Origin origin, bool uses_threads);
    ZipArchive(const ZipArchive&) = delete;
    ZipArchive& operator=(const ZipArchive&) = delete;

    [[nodiscard]] const Origin& origin() const { return origin_; }

    /// The paths of the members, with '/' between folders. Those of folders end with it.
    [[nodiscard]] const std::vector<std::string>& names() const { return names_; }

    /// Letter case is ignored, as it is in a workbook's references to its parts.
    [[nodiscard]] bool has(std::string_view name) const;

    /// The result checks the member's checksum at its end, and must not outlive this object. Only one member may
    /// be open at a time.
    [[nodiscard]] std::unique_ptr<Source> open(std::string_view name);

    /// As open, for a member that is a file of its own: it may be gzipped, and is called "archive.zip(member)".
    [[nodiscard]] std::unique_ptr<Input> open_file(const std::string& name);

    /// For an archive that came out of another: it may expand only as far as that one may.
    void limit_by(const ZipArchive& outer) { packed_bytes_ = outer.packed_bytes_; }

    /// Counts bytes that were made from the archive against the limits on unpacking.
    void count_unpacked(std::uint64_t bytes);
    [[nodiscard]] std::uint64_t unpacked_bytes() const { return unpacked_bytes_; }

private:
    std::string content_;
    Origin origin_;
    bool uses_threads_;
    std::unique_ptr<zip, void (*)(zip*)> archive_;
    std::vector<std::string> names_;
    std::multimap<std::string, std::size_t> positions_;  ///< By the names in lower case.
    std::uint64_t packed_bytes_ = content_.size();
    std::uint64_t unpacked_bytes_ = 0;
};

}  // namespace blindfit
