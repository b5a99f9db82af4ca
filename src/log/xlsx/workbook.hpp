#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "log/xlsx/parts.hpp"

namespace blindfit::xlsx {

struct Cell {
    enum class Kind : std::uint8_t {
        text,
        number,
        error,       ///< Such as #REF!
        uncomputed,  ///< A formula with no stored value.
    };
    std::size_t column = 0;  ///< From 0.
    Kind kind = Kind::text;
    std::string text;
};

struct SheetRow {
    std::size_t number = 0;  ///< From 1.
    bool hidden = false;
    std::span<const Cell> cells;  ///< Those that are wanted and not empty, from left to right.
};

/// Says whether to go on.
using SheetVisitor = std::function<bool(const SheetRow&)>;

/// A workbook's sheets as streams of rows. Every call may throw Error (invalid_log, limit_exceeded, cancelled).
class Workbook {
public:
    explicit Workbook(std::unique_ptr<ZipArchive> archive);

    [[nodiscard]] ZipArchive& archive() const { return *archive_; }
    [[nodiscard]] const std::vector<SheetEntry>& sheets() const { return contents_.sheets; }

    [[nodiscard]] bool counts_from_1904() const { return contents_.counts_from_1904; }

    /// Visits the rows that hold anything, in any column. `wanted` picks the columns; if it is empty, all count.
    void visit_rows(const SheetEntry& sheet, const std::vector<bool>& wanted, const SheetVisitor& visit) const;

private:
    class SheetReader;

    std::unique_ptr<ZipArchive> archive_;
    Contents contents_;
    SharedStrings strings_;
    std::vector<NumberFormat> formats_;
};

}  // namespace blindfit::xlsx
