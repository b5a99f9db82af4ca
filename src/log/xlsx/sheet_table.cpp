#include "log/xlsx/sheet_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>

#include "core/option.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"
#include "log/missing_values.hpp"
#include "log/table/sample.hpp"
#include "log/time/spreadsheet_time.hpp"
#include "log/time/time_shapes.hpp"
#include "log/time/time_text.hpp"
#include "log/xlsx/choose_sheet.hpp"

namespace blindfit::xlsx {
namespace {

constexpr std::size_t rows_of_full_sheet = 1'048'576;
constexpr std::size_t exact_digits = 15;

class SheetTable final : public Table {
public:
    SheetTable(std::unique_ptr<ZipArchive> archive, const LogOptions& options)
        : options_(options),
          book_(std::make_unique<Workbook>(std::move(archive))),
          chosen_(choose_sheet(*book_, options)) {}

    [[nodiscard]] const TableHead& head() const override { return chosen_.head; }

    void load(const Layout& layout) override {
        layout_ = layout;
        holds_dates_.resize(head().headers.size());
        for (const auto& cells : {layout.time, layout.start}) {
            if (cells) {
                const std::size_t column = cells->date.value_or(cells->column);
                holds_dates_[column] = Sample(head(), layout).most(column, is_date);
            }
        }
        std::vector<bool> wanted(head().headers.size());
        for (const auto& columns : {layout.roles(), layout.kept}) {
            for (const std::size_t column : columns) {
                wanted[column] = true;
            }
        }
        for (std::size_t column = 0; column < wanted.size(); ++column) {
            if (wanted[column]) {
                held_columns_.push_back(column);
            }
        }
        book_->visit_rows(chosen_.sheet, wanted, [&](const SheetRow& row) {
            if (row.number > head().line) {
                hold(row);
            }
            return true;
        });
        book_.reset();
    }

    void visit_rows(const RowVisitor& visit) override {
        std::vector<std::string_view> cells(head().headers.size());
        auto number = row_numbers_.begin();
        for (std::string_view rest : blocks_) {
            const auto take = [&rest] {
                const std::string_view text = rest.substr(0, rest.find('\0'));
                rest.remove_prefix(text.size() + 1);
                return text;
            };
            while (!rest.empty()) {
                throw_if_stopped(options_.stop);
                for (const std::size_t column : held_columns_) {
                    cells[column] = take();
                }
                if (!visit({cells, *number++, take()})) {
                    return;
                }
            }
        }
    }

    [[nodiscard]] Notes doubts() override {
        Notes notes;
        if (long_ids_.count > 0) {
            notes.push_back(warning(fmt::format(
                "{} holds a number of more than {} digits in {}; a spreadsheet rounds those, so different cases may "
                "have merged; export the log again with the ids as text",
                column_name(head(), layout_.case_id), exact_digits, long_ids_.text(head()))));
        }
        if (!row_numbers_.empty() && row_numbers_.back() == rows_of_full_sheet) {
            notes.push_back(
                warning("the sheet is full to its last row, so the export may have been cut short there; "
                        "export the log as CSV"));
        }
        if (hidden_.count > 0) {
            notes.push_back(
                warning(fmt::format("the sheet hides {}, and they count like the others; to leave them "
                                    "out, delete them",
                                    hidden_.text(head()))));
        }
        if (bare_dates_.count > 0) {
            notes.push_back({Note::Level::note, "read a number among dates as a date that has lost its format, in " +
                                                    bare_dates_.text(head())});
        }
        if (options_.separator || options_.encoding) {
            notes.push_back({Note::Level::note,
                             compose("{} and {} do not apply to a workbook", option::separator, option::encoding)});
        }
        return notes;
    }

private:
    [[nodiscard]] std::string problem_of(const Cell& cell) const {
        if (cell.kind == Cell::Kind::uncomputed) {
            return fmt::format(
                "{} holds a formula whose value is not stored; open the workbook in a spreadsheet, "
                "recalculate and save it",
                column_name(head(), cell.column));
        }
        if (cell.kind != Cell::Kind::error) {
            return {};
        }
        const bool is_needed = cell.column == layout_.case_id || cell.column == layout_.activity;
        const bool matters =
            is_needed || (!is_missing_value(cell.text) && std::ranges::count(layout_.roles(), cell.column) > 0);
        return matters ? fmt::format("{} holds the error {}; mend its formula", column_name(head(), cell.column),
                                     quote(cell.text))
                       : "";
    }

    /// The date that a number among dates stands for, if it is one from 1982 to 2064.
    [[nodiscard]] std::optional<std::string> unformatted_date(const Cell& cell) const {
        constexpr double days_to_1904 = 1462;
        if (cell.kind != Cell::Kind::number || !holds_dates_[cell.column]) {
            return std::nullopt;
        }
        const double days = parse_decimal(cell.text).value_or(0) + (book_->counts_from_1904() ? days_to_1904 : 0);
        if (days < 30'000 || days > 60'000) {
            return std::nullopt;
        }
        Instant time = spreadsheet_time(days);
        time.has_clock = !is_digit_run(cell.text);
        return iso_text(time);
    }

    void hold(const SheetRow& row) {
        if (blocks_.empty() || blocks_.back().size() > piece_bytes) {
            blocks_.emplace_back().reserve(piece_bytes + 4096);
        }
        std::string& block = blocks_.back();
        const std::size_t before = block.size();
        std::string problem;
        auto cell = row.cells.begin();
        for (const std::size_t column : held_columns_) {
            if (cell != row.cells.end() && cell->column == column) {
                if (column == layout_.case_id && cell->kind == Cell::Kind::number && cell->text.size() > exact_digits &&
                    cell->text[0] != '0' && is_digit_run(cell->text)) {
                    long_ids_.add(row.number);
                }
                problem = problem.empty() ? problem_of(*cell) : problem;
                const auto date = unformatted_date(*cell);
                if (date) {
                    bare_dates_.add(row.number);
                }
                block += date ? *date : cell->text;
                ++cell;
            }
            block += '\0';
        }
        block += problem;
        block += '\0';
        row_numbers_.push_back(row.number);
        held_bytes_ += block.size() - before + sizeof(row.number);
        book_->archive().origin().require_size(held_bytes_, log_limits::text_bytes);
        if (row.hidden) {
            hidden_.add(row.number);
        }
    }

    const LogOptions& options_;
    std::unique_ptr<Workbook> book_;  ///< Until the rows are loaded.
    ChosenSheet chosen_;
    Layout layout_;
    std::vector<std::size_t> held_columns_;
    /// Whole rows: each held cell and then the row's problem, all ended by a zero, which no text of a workbook has.
    std::vector<std::string> blocks_;
    std::deque<std::size_t> row_numbers_;
    std::uint64_t held_bytes_ = 0;
    RowTally long_ids_;
    RowTally hidden_;
    RowTally bare_dates_;
    std::vector<bool> holds_dates_;  ///< For each column.
};

}  // namespace

std::unique_ptr<Table> open_sheet(std::unique_ptr<ZipArchive> archive, const LogOptions& options) {
    return std::make_unique<SheetTable>(std::move(archive), options);
}

}  // namespace blindfit::xlsx
