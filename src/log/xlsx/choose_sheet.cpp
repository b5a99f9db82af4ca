#include "log/xlsx/choose_sheet.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "core/option.hpp"
#include "log/labels/near_match.hpp"
#include "log/messages.hpp"
#include "log/table/columns.hpp"

namespace blindfit::xlsx {
namespace {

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
struct HeaderRow {
    const SheetEntry* sheet = nullptr;
    std::size_t number = 0;  ///< 0 for an empty sheet.
    std::size_t titles = 0;
    std::vector<std::string> texts;
    std::pair<int, std::size_t> likeness;  ///< The needed columns that it names, and its cells.

    [[nodiscard]] bool is_recognised() const { return likeness.first == 2; }
};

HeaderRow find_header(const Workbook& book, const SheetEntry& sheet, const LogOptions& options) {
    HeaderRow best{&sheet};
    std::size_t titles = 0;
    book.visit_rows(sheet, {}, [&](const SheetRow& row) {
        std::vector<std::string> filled(row.cells.size());
        std::ranges::transform(row.cells, filled.begin(), [](const Cell& cell) { return trimmed(cell.text); });
        const std::pair likeness(filled.size() > 1 ? count_needed_columns(filled, options) : 0, filled.size());
        if (best.is_recognised() ? is_full_header(filled, options) : likeness > best.likeness) {
            best = {&sheet, row.number, titles, texts_of(row, row.cells.back().column + 1), likeness};
        }
        ++titles;
        return best.is_recognised() ? !names_time(best.texts, options) && titles <= best.titles + header_lookahead
                                    : titles < most_title_rows;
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

}  // namespace

ChosenSheet choose_sheet(const Workbook& book, const LogOptions& options) {
    if (options.sheet) {
        const SheetEntry& sheet = sheet_called(book, *options.sheet);
        return {sheet, head_of(book, find_header(book, sheet, options))};
    }
    std::optional<HeaderRow> best;
    std::vector<std::string> logs;
    std::vector<std::string> others;
    for (const SheetEntry& sheet : book.sheets()) {
        HeaderRow header = sheet.hidden ? HeaderRow() : find_header(book, sheet, options);
        if (header.number > 0 || sheet.hidden) {
            (header.is_recognised() ? logs : others).push_back(sheet.name);
        }
        if (header.number > 0 && (!best || header.likeness > best->likeness)) {
            best = std::move(header);
        }
    }
    const std::string& name = book.archive().origin().name;
    if (logs.size() > 1) {
        refuse_log(name, 0,
                   compose("the sheets {} each look like a log; choose one with {}", quote_some(logs, choices_listed),
                           option::sheet));
    }
    if (logs.empty() && (others.size() > 1 || (!best && !others.empty()))) {
        refuse_log(
            name, 0,
            compose("no visible sheet has the header of a log; choose among {} with {}, and name its columns with {} "
                    "and {}",
                    quote_some(others, choices_listed), option::sheet, option::case_column, option::activity_column));
    }
    if (!best) {
        refuse_log(name, 0, "the workbook is empty; export the log again");
    }
    ChosenSheet chosen{*best->sheet, head_of(book, *best)};
    if (!logs.empty() && !others.empty()) {
        chosen.head.notes.push_back(
            {Note::Level::note, compose("left {} unread: {}; choose another with {}", counted(others.size(), "sheet"),
                                        quote_some(others), option::sheet)});
    }
    return chosen;
}

}  // namespace blindfit::xlsx
