#include "log/csv/csv_header.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "blindfit/error.hpp"
#include "core/option.hpp"
#include "core/text.hpp"
#include "input/scan.hpp"
#include "log/table/columns.hpp"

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

}  // namespace

std::vector<std::string> trimmed_fields(const CsvRecords& record) {
    std::vector<std::string> fields(record.fields().size());
    std::ranges::transform(record.fields(), fields.begin(), trimmed);
    return fields;
}

// Each line is tried afresh, so that a stray quote in a title does no harm.
HeaderPlace locate_header(std::string_view text, const LogOptions& options) {
    const std::string separators = possible_separators(text, options);
    HeaderPlace guess{.separator = separators[0]};
    std::pair<int, std::size_t> best_score;
    std::string_view rest = text;
    std::size_t titles = 0;
    std::size_t most_titles = most_title_rows;
    for (std::size_t line = 1; !rest.empty() && titles < most_titles; ++line) {
        const std::string_view window = rest.substr(0, header_window_bytes);
        const std::size_t offset = text.size() - rest.size();
        if (take_line(rest).find_first_not_of(" \t;,|\"") == std::string_view::npos ||
            (line == 1 && announced_separator(text))) {
            continue;
        }
        for (const char separator : separators) {
            CsvRecords record(window, separator);
            if (!record.next() || record.fault() != CsvRecords::Fault::none) {
                continue;
            }
            const std::vector<std::string> names = trimmed_fields(record);
            const int found = count_needed_columns(names, options);
            if (guess.recognised ? is_full_header(names, options) : found == 2) {
                guess = {offset, line, separator, true, titles};
                if (names_time(names, options)) {
                    return guess;
                }
                most_titles = titles + 1 + header_lookahead;
            }
            const auto filled = names.size() - static_cast<std::size_t>(std::ranges::count(names, ""));
            if (const std::pair score(filled > 1 ? found : 0, filled); !guess.recognised && score > best_score) {
                best_score = score;
                guess = {offset, line, separator, false, titles};
            }
        }
        ++titles;
    }
    return guess;
}

}  // namespace blindfit
