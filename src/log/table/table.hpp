#pragma once

#include <algorithm>
#include <cstddef>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "core/notes.hpp"
#include "input/scan.hpp"
#include "log/messages.hpp"

namespace blindfit {

struct Layout;
class LogBuilder;

inline constexpr std::size_t sample_rows = 200;

/// What is known of a table before its columns are chosen.
struct TableHead {
    std::string name;                              ///< For messages.
    std::string format;                            ///< Such as "CSV".
    std::string choice;                            ///< How the table was found, such as "separator ';'".
    std::string_view place = "line";               ///< What the numbers of rows are called.
    std::size_t line = 0;                          ///< The header's.
    std::size_t titles = 0;                        ///< Rows above the header that hold anything.
    std::vector<std::string> headers;              ///< Trimmed.
    std::vector<std::vector<std::string>> sample;  ///< The first rows, trimmed, with one value for each header.
    Notes notes;

    /// Points to the header.
    [[noreturn]] void refuse(const Message& problem, ErrorCode code = ErrorCode::invalid_log) const {
        refuse_log(name, line, problem, code);
    }
};

struct TableRow {
    std::span<const std::string_view> cells;
    std::size_t line = 0;
    std::string_view problem;  ///< If the format shows the row to be bad: the cause, a semicolon and the way out.

    /// Trimmed, and empty past the row's end.
    [[nodiscard]] std::string_view cell(std::size_t column) const {
        return column < cells.size() ? trimmed(cells[column]) : "";
    }
};

/// Says whether to go on.
using RowVisitor = std::function<bool(const TableRow&)>;

/// Rows of text under a header, whatever the file's format. Every call may throw Error.
class Table {
public:
    Table() = default;
    Table(const Table&) = delete;
    Table& operator=(const Table&) = delete;
    virtual ~Table() = default;

    [[nodiscard]] virtual const TableHead& head() const = 0;

    /// Called once, before any row is asked for. Columns of free text that `layout` does not use may be left empty.
    virtual void load(const Layout& /*layout*/) {}

    /// Goes through the rows that hold anything, from the first, each time that it is called.
    virtual void visit_rows(const RowVisitor& visit) = 0;

    /// Tells what the format itself gives cause to doubt, once all rows are read.
    virtual void tell_doubts(const Layout& layout, LogBuilder& builder) = 0;
};

/// Rows with one trait: how many, and where the first is.
struct RowTally {
    std::size_t count = 0;
    std::size_t first_line = 0;

    void add(std::size_t line) { first_line = count++ == 0 ? line : std::min(first_line, line); }

    /// "2 rows, first on line 3"
    [[nodiscard]] std::string text(const TableHead& head) const {
        return fmt::format("{}, first on {} {}", counted(count, "row"), head.place, first_line);
    }
};

/// "column 3 ('Time')"
[[nodiscard]] inline std::string column_name(const TableHead& head, std::size_t column) {
    return fmt::format("column {} ({})", column + 1, quote(head.headers[column]));
}

}  // namespace blindfit
