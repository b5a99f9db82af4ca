#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "input/zip.hpp"

// A cell holds a date as a number, and only its format says so.
namespace blindfit::xlsx {

struct NumberFormat {
    enum class Kind : std::uint8_t { number, day, day_and_time, time, duration };
    Kind kind = Kind::number;
    std::uint8_t digits = 0;  ///< A format such as 00000 pads whole numbers with zeros.
};

/// One for each style that a cell can name. An empty `part` gives none. Throws Error (invalid_log, limit_exceeded).
[[nodiscard]] std::vector<NumberFormat> read_number_formats(ZipArchive& archive, const std::string& part);

/// The text for a stored number. A time comes in ISO 8601 with all that is stored of it, whatever the format shows.
[[nodiscard]] std::string number_text(std::string_view stored, NumberFormat format, bool counts_from_1904);

}  // namespace blindfit::xlsx
