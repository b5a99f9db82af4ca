#include "log/formats.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "core/option.hpp"
#include "core/stop.hpp"
#include "log/csv/csv_records.hpp"
#include "log/messages.hpp"
#include "log/table/layout.hpp"
#include "log/time/time_shapes.hpp"

namespace blindfit {
namespace {

constexpr std::size_t header_window_bytes = 1 << 18;

std::string possible_separators(std::string_view text, const LogOptions& options) {
    if (!options.separator) {
        const auto announced = announced_separator(text);
        return announced ? std::string(1, *announced) : std::string(usual_separators);
    }
    const std::string& given = *options.separator;
    if (given == "tab" || given == "\\t") {
        return "\t";
    }
    if (given.size() != 1 || given.find_first_of("\"\r\n") == 0 || find_invalid_utf8(given)) {
        throw Error(ErrorCode::invalid_usage,
                    compose("{} {} cannot be used; give one character, such as ';', or the word tab", option::separator,
                            quote(given)));
    }
    return given;
}

struct HeaderPlace {
    std::size_t offset = 0;
    std::size_t line = 1;
    char separator = ',';
    HeaderSearch search;
};

std::vector<std::string> trimmed_fields(const CsvRecords& record) {
    std::vector<std::string> fields(record.fields().size());
    std::ranges::transform(record.fields(), fields.begin(), trimmed);
    return fields;
}

/// Finds the separator and the header. Each line is tried afresh, so that a stray quote in a title does no harm.
HeaderPlace locate_header(std::string_view text, const LogOptions& options) {
    const std::string separators = possible_separators(text, options);
    HeaderPlace best{.separator = separators[0]};
    std::string_view rest = text;
    for (std::size_t line = 1, titles = 0; !rest.empty() && titles < best.search.end; ++line) {
        const std::string_view window = rest.substr(0, header_window_bytes);
        const std::size_t offset = text.size() - rest.size();
        if (take_line(rest).find_first_not_of(" \t;,|\"") == std::string_view::npos ||
            (line == 1 && announced_separator(text))) {
            continue;
        }
        for (const char separator : separators) {
            CsvRecords record(window, separator);
            if (record.next() && record.is_sound() && best.search.offer(trimmed_fields(record), titles, options)) {
                best = {offset, line, separator, best.search};
            }
        }
        ++titles;
    }
    return best;
}

/// Whether a quoted field holds a whole row, or the end of its own row and the start of another.
bool swallows_rows(const CsvRecords& record) {
    const auto row = record.fields();
    const auto separators = [&](std::string_view line) {
        return static_cast<std::size_t>(std::ranges::count(line, record.separator()));
    };
    for (std::size_t column = 0; column < row.size(); ++column) {
        std::string_view rest = row[column];
        const bool ends_own_row = column + separators(take_line(rest)) == row.size() - 1;
        while (!rest.empty()) {
            const std::size_t count = separators(take_line(rest));
            if (count == row.size() - 1 || (rest.empty() && ends_own_row && count == column)) {
                return true;
            }
        }
    }
    return false;
}

/// Some programs end each row with a separator but not the header, or the other way round.
bool differs_by_empty_ends(std::span<const std::string> left, std::span<const std::string> right) {
    const auto extra = left.size() > right.size() ? left.subspan(right.size()) : right.subspan(left.size());
    return std::ranges::all_of(extra, &std::string::empty);
}

class CsvTable final : public Table {
public:
    CsvTable(std::string text, const std::string& name, Notes notes, const LogOptions& options)
        : text_(std::move(text)),
          options_(options),
          place_(locate_header(text_, options)),
          header_(std::string_view(text_).substr(place_.offset), place_.separator, place_.line) {
        if (!header_.next()) {
            refuse_log(name, 0, "the file holds only empty rows; export the log again");
        }
        header_.require_sound(name);
        const bool tabs = place_.separator == '\t';
        head_ = {.name = name,
                 .format = tabs ? "TSV" : "CSV",
                 .choice = "separator " + (tabs ? "tab" : quote({&place_.separator, 1})),
                 .line = header_.line(),
                 .titles = place_.search.titles,
                 .headers = trimmed_fields(header_),
                 .notes = std::move(notes)};
        if (head_.headers.size() == 1 && (options.separator || text_[place_.offset] != '"')) {
            head_.refuse(
                compose("this is neither XES nor CSV: no columns are found in {}; export it as CSV, or name its "
                        "separator, of one byte, with {}",
                        quote(head_.headers[0]), option::separator));
        }
        take_sample();
    }

    [[nodiscard]] const TableHead& head() const override { return head_; }

    void visit_rows(const RowVisitor& visit) override {
        swallowing_ = {};
        for (CsvRecords rows = header_; rows.next();) {
            throw_if_stopped(options_.stop);
            rows.require_sound(head_.name);
            if (rows.spans_lines() && swallows_rows(rows)) {
                swallowing_.add(rows.line());
            }
            const std::string problem = problem_of(rows.fields());
            if (!visit({rows.fields(), rows.line(), problem})) {
                return;
            }
        }
    }

    void tell_doubts(const Layout& layout, LogBuilder& builder) override {
        if (swallowing_.count > 0) {
            builder.warn(
                fmt::format("a quoted field holds what looks like further rows in {}, and those are not read "
                            "as events; look for a stray quote",
                            swallowing_.text(head_)));
        }
        if (!text_.ends_with('\n') && !text_.ends_with('\r')) {
            if (layout.time && layout.time->column == width_ - 1 && !options_.skip_bad_rows) {
                refuse_cut_time();
            }
            builder.note("the last line has no line end; check that the file was not cut short");
        }
    }

private:
    void take_sample() {
        width_ = head_.headers.size();
        CsvRecords rows = header_;
        for (std::size_t count = 0; count < sample_rows && rows.next(); ++count) {
            std::vector<std::string> row = trimmed_fields(rows);
            if (count == 0 && differs_by_empty_ends(row, head_.headers)) {
                width_ = row.size();
            }
            if (row.size() == width_ && row != head_.headers) {
                row.resize(head_.headers.size());
                head_.sample.push_back(std::move(row));
            }
        }
    }

    [[nodiscard]] std::string problem_of(std::span<const std::string_view> fields) const {
        if (fields.size() != width_) {
            return fmt::format("the row has {} where {} are expected; look for a missing or unquoted separator",
                               counted(fields.size(), "field"), width_);
        }
        for (std::size_t extra = head_.headers.size(); extra < fields.size(); ++extra) {
            if (!trimmed(fields[extra]).empty()) {
                return fmt::format("column {} has a value but no header; look for an unquoted separator", extra + 1);
            }
        }
        return {};
    }

    /// A table does not mark its end. A cut in the last column leaves a full row, and "2024-03-1" is still a date.
    void refuse_cut_time() {
        std::string last;
        std::string before;  // The shortest of the others.
        visit_rows([&](const TableRow& row) {
            if (!is_missing_time(last) && last != head_.headers[width_ - 1] &&
                (before.empty() || last.size() < before.size())) {
                before = last;
            }
            last = row.cell(width_ - 1);
            return true;
        });
        const auto is_alike = [](char one, char other) {
            return one == other || is_digit_run(std::string{one, other});
        };
        if (!last.empty() && last.size() < before.size() && before.find(':') != std::string::npos &&
            std::equal(last.begin(), last.end(), before.begin(), is_alike)) {
            refuse_log(head_.name, 0,
                       fmt::format("the file stops inside its last time, {}, so it is cut short; download or export it "
                                   "again, or end the line if the time is whole",
                                   quote(last)));
        }
    }

    std::string text_;
    const LogOptions& options_;
    HeaderPlace place_;
    CsvRecords header_;  ///< Stands on the header.
    TableHead head_;
    std::size_t width_ = 0;  ///< How many fields each row has.
    RowTally swallowing_;    ///< In the last walk through the rows.
};

}  // namespace

bool has_log_header(std::string_view text, const LogOptions& options) {
    return locate_header(text, options).search.is_recognised();
}

std::unique_ptr<Table> open_csv(std::string text, const std::string& name, Notes notes, const LogOptions& options) {
    return std::make_unique<CsvTable>(std::move(text), name, std::move(notes), options);
}

}  // namespace blindfit
