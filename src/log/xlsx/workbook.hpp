#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "input/xml_stream.hpp"
#include "input/zip.hpp"

// A workbook is a ZIP archive of XML parts that refer to each other.
namespace blindfit::xlsx {

struct SheetEntry {
    std::string name;
    std::string part;  ///< Empty for a chart, and for any other sheet that has no cells.
    bool hidden = false;
};

/// Where the parts of a workbook are, and what holds for all its sheets.
struct Contents {
    std::vector<SheetEntry> sheets;
    std::string strings_part;  ///< This and the next are empty if there is none.
    std::string styles_part;
    bool counts_from_1904 = false;
    bool awaits_calculation = false;  ///< Its writer asks for all formulas to be computed on opening.
};

[[nodiscard]] inline bool is_true(std::string_view value) {
    return value == "1" || value == "true";
}

/// Whether an archive is an Office document of any kind.
[[nodiscard]] bool is_office_file(const ZipArchive& archive);

/// Throws Error (invalid_log, limit_exceeded), also for an Office document that is no workbook in XML.
[[nodiscard]] Contents read_contents(ZipArchive& archive);

void stream_part(ZipArchive& archive, const std::string& part, const XmlHandlers& handlers);

[[noreturn]] void refuse_damage(const ZipArchive& archive, std::string_view what);

/// The texts that cells refer to by number.
class SharedStrings {
public:
    /// An empty `part` gives none. Throws Error (invalid_log, limit_exceeded).
    SharedStrings(ZipArchive& archive, const std::string& part);

    [[nodiscard]] std::size_t size() const { return starts_.size() - 1; }
    [[nodiscard]] std::string_view at(std::size_t number) const {
        return std::string_view(texts_).substr(starts_[number], starts_[number + 1] - starts_[number]);
    }

private:
    std::string texts_;
    std::vector<std::size_t> starts_{0};  ///< Of each text, and then the end of the last.
};

/// Adds a piece of a cell's text. Throws Error (limit_exceeded) if it grows too long.
void append_piece(std::string& text, std::string_view piece, const Origin& origin);

/// Undoes escapes such as _x000D_, which stand for the characters that XML cannot hold.
void unescape(std::string& text);

/// A cell holds a date as a number, and only its format says so.
struct NumberFormat {
    enum class Kind : std::uint8_t { number, day, day_and_time, time, duration };
    Kind kind = Kind::number;
    std::uint8_t digits = 0;  ///< A format such as 00000 pads whole numbers with zeros.
};

/// One for each style that a cell can name. An empty `part` gives none. Throws Error (invalid_log, limit_exceeded).
[[nodiscard]] std::vector<NumberFormat> read_number_formats(ZipArchive& archive, const std::string& part);

/// The text for a stored number. A time comes in ISO 8601 with all that is stored of it, whatever the format shows.
[[nodiscard]] std::string number_text(std::string_view stored, NumberFormat format, bool counts_from_1904);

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
