#include "log/formats.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <deque>
#include <optional>
#include <set>

#include "core/option.hpp"
#include "log/labels/near_match.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"
#include "log/table/layout.hpp"
#include "log/time/time_shapes.hpp"
#include "log/time/timestamp.hpp"
#include "log/xlsx/workbook.hpp"

namespace blindfit::xlsx {
namespace {

constexpr std::size_t rows_of_full_sheet = 1'048'576;
constexpr std::size_t exact_digits = 15;
constexpr std::size_t most_codes = 40;  ///< A column whose first rows have more texts holds free text or amounts.

std::vector<std::string> texts_of(const SheetRow& row, std::size_t width) {
    std::vector<std::string> texts(width);
    for (const Cell& cell : row.cells) {
        if (cell.column < width) {
            texts[cell.column] = trimmed(cell.text);
        }
    }
    return texts;
}

/// The row of a sheet that is most like a header.
struct HeaderRow : HeaderSearch {
    const SheetEntry* sheet = nullptr;
    std::size_t number = 0;  ///< 0 for an empty sheet.
    std::vector<std::string> texts;
};

HeaderRow find_header_row(const Workbook& book, const SheetEntry& sheet, const LogOptions& options) {
    HeaderRow best{{}, &sheet};
    std::size_t titles = 0;
    book.visit_rows(sheet, {}, [&](const SheetRow& row) {
        if (auto texts = texts_of(row, row.cells.back().column + 1); best.offer(texts, titles++, options)) {
            best.number = row.number;
            best.texts = std::move(texts);
        }
        return titles < best.end;
    });
    return best;
}

TableHead head_of(const Workbook& book, HeaderRow header) {
    TableHead head{.name = fmt::format("{}[{}]", book.archive().origin().name, header.sheet->name),
                   .format = "XLSX",
                   .choice = "sheet " + quote(header.sheet->name),
                   .place = "row",
                   .line = header.number,
                   .titles = header.titles,
                   .headers = std::move(header.texts)};
    if (head.line == 0) {
        refuse_log(head.name, 0,
                   compose("the sheet is empty; export the log again, or choose another with {}", option::sheet));
    }
    // Columns with no header may lie beyond the last that has one, as they do in the sheet's CSV.
    const std::size_t widest = head.headers.size() + 20;
    std::size_t width = head.headers.size();
    book.visit_rows(*header.sheet, std::vector(widest, true), [&](const SheetRow& row) {
        if (row.number > head.line && texts_of(row, head.headers.size()) != head.headers) {
            head.sample.push_back(texts_of(row, widest));
            width = std::max(width, row.cells.empty() ? 0 : row.cells.back().column + 1);
        }
        return head.sample.size() < sample_rows;
    });
    head.headers.resize(width);
    for (std::vector<std::string>& row : head.sample) {
        row.resize(width);
    }
    return head;
}

const SheetEntry& sheet_called(const Workbook& book, const std::string& wanted) {
    std::vector<std::string> names(book.sheets().size());
    std::ranges::transform(book.sheets(), names.begin(), &SheetEntry::name);
    const auto folded = [](const std::string& name) { return fold_case(normalise_label(name)); };
    auto found = std::ranges::find(names, wanted);
    found = found != names.end() ? found : std::ranges::find(names, folded(wanted), folded);
    for (std::size_t at = 0; at < names.size(); ++at) {
        if (found == names.end() ? wanted == std::to_string(at + 1) : *found == names[at]) {
            return book.sheets()[at];
        }
    }
    refuse_log(book.archive().origin().name, 0,
               compose("{} {} names no sheet{}; the sheets are {}", option::sheet, quote(wanted),
                       suggestion(wanted, names), quote_some(names, choices_listed)),
               ErrorCode::invalid_usage);
}

struct ChosenSheet {
    SheetEntry sheet;
    TableHead head;
};

/// The sheet that the options name, or else the one visible sheet with the header of a log.
ChosenSheet choose_sheet(const Workbook& book, const LogOptions& options) {
    if (options.sheet) {
        const SheetEntry& sheet = sheet_called(book, *options.sheet);
        return {sheet, head_of(book, find_header_row(book, sheet, options))};
    }
    std::optional<HeaderRow> best;
    std::vector<std::string> logs;
    std::vector<std::string> others;
    for (const SheetEntry& sheet : book.sheets()) {
        HeaderRow header = sheet.hidden ? HeaderRow() : find_header_row(book, sheet, options);
        if (header.number > 0 || sheet.hidden) {
            (header.is_recognised() ? logs : others).push_back(sheet.name);
        }
        if (header.number > 0 && (!best || header.likeness > best->likeness)) {
            best = std::move(header);
        }
    }
    const Origin& origin = book.archive().origin();
    if (logs.size() > 1) {
        origin.refuse(0, compose("the sheets {} each look like a log; choose one with {}",
                                 quote_some(logs, choices_listed), option::sheet));
    }
    if (logs.empty() && (others.size() > 1 || (!best && !others.empty()))) {
        origin.refuse(0, compose("no visible sheet has the header of a log; choose among {} with {}, and name its "
                                 "columns with {} and {}",
                                 quote_some(others, choices_listed), option::sheet, option::case_column,
                                 option::activity_column));
    }
    if (!best) {
        origin.refuse(0, "the workbook is empty; export the log again");
    }
    ChosenSheet chosen{*best->sheet, head_of(book, *best)};
    if (!logs.empty() && !others.empty()) {
        chosen.head.notes.push_back(
            remark(compose("left {} unread: {}; choose another with {}", counted(others.size(), "sheet"),
                           quote_some(others), option::sheet)));
    }
    return chosen;
}

class SheetTable final : public Table {
public:
    SheetTable(std::unique_ptr<ZipArchive> archive, const LogOptions& options)
        : options_(options),
          book_(std::make_unique<Workbook>(std::move(archive))),
          chosen_(choose_sheet(*book_, options)) {}

    [[nodiscard]] const TableHead& head() const override { return chosen_.head; }

    void load(const Layout& layout) override {
        layout_ = layout;
        std::vector<bool> wanted;
        for (std::size_t column = 0; column < head().headers.size(); ++column) {
            std::set<std::string_view> texts;
            int lead_of_dates = 0;
            for (const auto& row : head().sample) {
                const double number = parse_decimal(row[column]).value_or(-1);
                const bool may_be_time = is_digit_run(row[column]) || (number >= 0 && number < 24) || number > 30'000;
                texts.insert(may_be_time || resembles_time(row[column]) ? std::string_view() : row[column]);
                lead_of_dates += is_missing_time(row[column]) ? 0 : is_date(row[column]) ? 2 : -1;
            }
            holds_dates_.push_back(lead_of_dates > 0);
            wanted.push_back(texts.size() < most_codes || is_needed(column));
            if (wanted.back()) {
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

    void tell_doubts(const Layout& /*layout*/, LogBuilder& builder) override {
        if (long_ids_.count > 0) {
            builder.warn(
                fmt::format("{} holds a number of more than {} digits in {}; a spreadsheet rounds those, so "
                            "different cases may have merged; export the log again with the ids as text",
                            column_name(head(), layout_.case_id), exact_digits, long_ids_.text(head())));
        }
        if (!row_numbers_.empty() && row_numbers_.back() == rows_of_full_sheet) {
            builder.warn(
                "the sheet is full to its last row, so the export may have been cut short there; export the "
                "log as CSV");
        }
        if (hidden_.count > 0) {
            builder.warn(
                fmt::format("the sheet hides {}, and they count like the others; to leave them out, delete them",
                            hidden_.text(head())));
        }
        if (bare_dates_.count > 0) {
            builder.note("read a number among dates as a date that has lost its format, in " +
                         bare_dates_.text(head()));
        }
        if (options_.separator || options_.encoding) {
            builder.note(compose("{} and {} do not apply to a workbook", option::separator, option::encoding));
        }
    }

private:
    [[nodiscard]] bool is_needed(std::size_t at) const {
        return layout_.uses(at) || std::ranges::count(layout_.kept, at) > 0;
    }

    [[nodiscard]] std::string problem_of(const Cell& cell) const {
        if (cell.kind == Cell::Kind::uncomputed && is_needed(cell.column)) {
            return fmt::format(
                "{} holds a formula whose value is not stored; open the workbook in a spreadsheet, recalculate and "
                "save it",
                column_name(head(), cell.column));
        }
        if (cell.kind != Cell::Kind::error) {
            return {};
        }
        const bool is_key = cell.column == layout_.case_id || cell.column == layout_.activity;
        const bool matters = is_key || (!is_missing_value(cell.text) && layout_.uses(cell.column));
        return matters ? fmt::format("{} holds the error {}; mend its formula", column_name(head(), cell.column),
                                     quote(cell.text))
                       : "";
    }

    /// The date that a number among dates stands for, if it is one from 1982 to 2064.
    [[nodiscard]] std::optional<std::string> unformatted_date(const Cell& cell) const {
        if (cell.kind != Cell::Kind::number || !holds_dates_[cell.column]) {
            return std::nullopt;
        }
        const double days =
            parse_decimal(cell.text).value_or(0) + (book_->counts_from_1904() ? days_from_1900_to_1904 : 0);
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
                if (date && layout_.uses(column)) {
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
