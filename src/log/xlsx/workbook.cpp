#include "log/xlsx/workbook.hpp"

#include <fmt/format.h>

#include <map>

#include "core/text.hpp"
#include "input/scan.hpp"
#include "log/limits.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit::xlsx {
namespace {

/// 28 for "AB7", and 0 for a name with no letters.
std::size_t column_number(std::string_view cell_name) {
    std::size_t number = 0;
    for (const char c : cell_name.substr(0, 4)) {
        const int letter = (c | 0x20) - 'a';
        if (letter < 0 || letter >= 26) {
            break;
        }
        number = number * 26 + static_cast<std::size_t>(letter) + 1;
    }
    return number;
}

}  // namespace

/// The elements that matter are worksheet/sheetData/row/c, and in a cell v, f, is/t and is/r/t.
class Workbook::SheetReader {
public:
    SheetReader(const Workbook& book, const SheetEntry& sheet, const std::vector<bool>& wanted,
                const SheetVisitor& visit)
        : book_(book), sheet_(sheet), wanted_(wanted), visit_(visit) {}

    void open(const XmlTag& tag) {
        in_value_ = false;
        if (tag.depth != entered_ + 1 || enough_) {
            return;
        }
        const std::string_view name = tag.name;
        if (tag.depth == 4 && name == "c") {
            open_cell(tag);
            if (row_is_filled_ && !is_wanted()) {
                return;
            }
        } else if (tag.depth == 3 && name == "row") {
            open_row(tag);
        } else if ((tag.depth == 5 && name == "v") || (tag.depth > 5 && name == "t")) {
            in_value_ = true;
            return;
        } else if (tag.depth == 5 && name == "f") {
            has_formula_ = true;
            return;
        } else if (tag.depth == 5 && name == "is") {
            type_ = Type::text;
            value_.clear();
        } else if (tag.depth != 1 && (tag.depth != 2 || name != "sheetData") && (tag.depth != 6 || name != "r")) {
            return;
        }
        entered_ = tag.depth;
    }

    void close(std::size_t depth) {
        in_value_ = false;
        if (depth != entered_ || enough_) {
            return;
        }
        if (entered_ == 4) {
            close_cell();
        } else if (entered_ == 3 && row_is_filled_) {
            enough_ = !visit_({row_, row_is_hidden_, cells_});
        }
        --entered_;
    }

    void text(std::string_view piece) {
        if (in_value_) {
            append_piece(value_, piece, book_.archive_->origin());
        }
    }

    [[nodiscard]] bool has_enough() const { return enough_; }

private:
    enum class Type { number, shared, text, truth, error };

    [[noreturn]] void refuse(std::string_view problem) const {
        refuse_damage(*book_.archive_, fmt::format("row {} of the sheet {} {}", row_, quote(sheet_.name), problem));
    }

    void open_row(const XmlTag& tag) {
        const std::string_view given = tag.attribute("r");
        row_is_hidden_ = is_true(tag.attribute("hidden"));
        const std::size_t number = given.empty() ? row_ + 1 : parse_count(given).value_or(0);
        if (number <= row_) {
            refuse(fmt::format("is followed by a row with the number {}", quote(given)));
        }
        row_ = number;
        row_is_filled_ = false;
        column_ = 0;
        cells_.clear();
    }

    [[nodiscard]] Type type_called(std::string_view name) const {
        static const std::map<std::string_view, Type> types{
            {"", Type::number},  {"n", Type::number}, {"s", Type::shared}, {"inlineStr", Type::text},
            {"str", Type::text}, {"d", Type::text},   {"b", Type::truth},  {"e", Type::error}};
        const auto type = types.find(name);
        if (type == types.end()) {
            refuse(fmt::format("has a cell of the unknown type {}", quote(name)));
        }
        return type->second;
    }

    void open_cell(const XmlTag& tag) {
        std::size_t column = column_ + 1;
        type_ = Type::number;
        style_ = 0;
        tag.visit_attributes([&](std::string_view name, std::string_view value) {
            if (name == "r") {
                column = column_number(value);
            } else if (name == "t") {
                type_ = type_called(value);
            } else if (name == "s") {
                style_ = parse_count(value).value_or(0);
            }
        });
        if (column <= column_ || column > log_limits::columns) {
            refuse("has a cell that is out of place");
        }
        column_ = column;
        has_formula_ = false;
        value_.clear();
    }

    [[nodiscard]] std::string_view shared_text() const {
        const auto number = parse_count(trimmed(value_));
        if (!number || *number >= book_.strings_.size()) {
            refuse("refers to a text that is missing");
        }
        return book_.strings_.at(*number);
    }

    /// A writer that cannot compute leaves a formula with no value, or with a zero until the file is opened.
    [[nodiscard]] bool is_uncomputed() const {
        return has_formula_ && type_ == Type::number &&
               (value_.empty() || (value_ == "0" && book_.contents_.awaits_calculation));
    }

    void fill(Cell& cell, std::string_view stored) {
        if (is_uncomputed()) {
            cell.kind = Cell::Kind::uncomputed;
        } else if (type_ == Type::shared) {
            cell.text = stored;
            book_.archive_->count_unpacked(cell.text.size());
        } else if (type_ == Type::number) {
            const NumberFormat format = style_ < book_.formats_.size() ? book_.formats_[style_] : NumberFormat();
            cell.kind = Cell::Kind::number;
            cell.text = number_text(trimmed(value_), format, book_.contents_.counts_from_1904);
        } else if (type_ == Type::truth) {
            cell.text = value_ == "0" || value_ == "false" ? "FALSE" : "TRUE";
        } else {
            unescape(value_);
            cell.kind = type_ == Type::error ? Cell::Kind::error : Cell::Kind::text;
            cell.text = value_;
        }
    }

    [[nodiscard]] bool is_wanted() const {
        return wanted_.empty() || (column_ <= wanted_.size() && wanted_[column_ - 1]);
    }

    void close_cell() {
        const bool refers = type_ == Type::shared && !trimmed(value_).empty();
        const std::string_view stored = refers ? shared_text() : value_;
        if (trimmed(stored).empty() && !is_uncomputed()) {
            return;
        }
        row_is_filled_ = true;
        if (is_wanted()) {
            fill(cells_.emplace_back(Cell{column_ - 1}), stored);
        }
    }

    const Workbook& book_;
    const SheetEntry& sheet_;
    const std::vector<bool>& wanted_;
    const SheetVisitor& visit_;
    std::size_t entered_ = 0;  ///< The depth to which the open elements are those that matter.
    bool enough_ = false;

    std::size_t row_ = 0;
    bool row_is_hidden_ = false;
    bool row_is_filled_ = false;
    std::vector<Cell> cells_;

    std::size_t column_ = 0;  ///< From 1.
    Type type_ = Type::number;
    std::size_t style_ = 0;
    bool has_formula_ = false;
    bool in_value_ = false;
    std::string value_;
};

Workbook::Workbook(std::unique_ptr<ZipArchive> archive)
    : archive_(std::move(archive)),
      contents_(read_contents(*archive_)),
      strings_(*archive_, contents_.strings_part),
      formats_(read_number_formats(*archive_, contents_.styles_part)) {}

void Workbook::visit_rows(const SheetEntry& sheet, const std::vector<bool>& wanted, const SheetVisitor& visit) const {
    if (!sheet.part.empty()) {
        SheetReader reader(*this, sheet, wanted, visit);
        stream_part(*archive_, sheet.part,
                    {std::bind_front(&SheetReader::open, &reader), std::bind_front(&SheetReader::close, &reader),
                     std::bind_front(&SheetReader::text, &reader), std::bind_front(&SheetReader::has_enough, &reader)});
    }
}

}  // namespace blindfit::xlsx
