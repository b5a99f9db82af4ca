#pragma once

#include <string>
#include <vector>

#include "input/zip.hpp"

namespace blindfit {

struct ZippedLog {
    std::vector<std::string> members;  ///< One file, or else .dat traces in natural order.
    std::vector<std::string> others;   ///< Such as a README.
};

/// Finds the one log in an archive that is no workbook, by the names of its files.
/// Throws Error (invalid_log) if there is none or several, and for an OpenDocument file.
[[nodiscard]] ZippedLog find_zipped_log(const ZipArchive& archive);

}  // namespace blindfit
