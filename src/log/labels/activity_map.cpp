#include "log/labels/activity_map.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "core/text.hpp"
#include "input/encoding.hpp"
#include "log/csv/csv_records.hpp"
#include "log/labels/near_match.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"

namespace blindfit {
namespace {

using ActivityMap = std::map<std::string, std::string>;

bool is_pair(const CsvRecords& record) {
    const auto fields = record.fields();
    const auto blank = [](std::string_view field) { return normalise_label(field).empty(); };
    return record.is_sound() && fields.size() >= 2 && !blank(fields[0]) && !blank(fields[1]) &&
           std::ranges::all_of(fields.subspan(2), blank);
}

/// The first row of the map that a dry run writes. Such a map has columns of hints, and rows that are left unfilled.
bool starts_form(const CsvRecords& record) {
    const auto fields = record.fields();
    return fields.size() > 2 && fold_name(fields[0]) == "log" && fold_name(fields[1]) == "model";
}

/// The separator under which the most rows are pairs.
char find_separator(std::string_view text) {
    return std::ranges::max(usual_separators, {}, [text](char separator) {
        std::size_t pairs = 0;
        for (CsvRecords records(text, separator); records.next();) {
            pairs += is_pair(records) ? 1 : starts_form(records) ? text.size() : 0;
        }
        return pairs;
    });
}

bool is_header(std::string_view from, std::string_view to) {
    return is_listed(
        fold_name(from) + ',' + fold_name(to),
        "log,model model,log from,to old,new source,target activity,label logactivity,modelactivity logname,modelname "
        "loglabel,modellabel model,public private,public modelname,publicname name,publicname");
}

ActivityMap read_map(Input& input) {
    const std::string& name = input.origin().name;
    const std::string content = TextFile(input, input.origin()).read_whole(log_limits::activity_map_bytes);
    std::string_view text = content;
    const auto announced = announced_separator(text);
    if (announced) {
        take_line(text);
    }
    ActivityMap map;
    bool first = true;
    bool is_form = false;
    bool is_swapped = false;
    for (CsvRecords rows(text, announced ? *announced : find_separator(text), announced ? 2 : 1); rows.next();) {
        rows.require_sound(name);
        is_form = is_form || (first && starts_form(rows));
        if (!is_form && !is_pair(rows)) {
            refuse_log(name, rows.line(),
                       "a row of an activity map needs two names, the old one and then the new, parted by a comma, a "
                       "semicolon or a tab; put a name that holds one of those in double quotes");
        }
        const auto name_in = [&](std::size_t column) {
            const std::string_view field = column < rows.fields().size() ? rows.fields()[column] : std::string_view();
            return normalise_label(is_form ? without_defusing(field) : std::string(field));
        };
        is_swapped = is_swapped || (first && fold_name(name_in(0)) == "model" && fold_name(name_in(1)) == "log");
        const std::string from = name_in(is_swapped ? 1 : 0);
        const std::string to = name_in(is_swapped ? 0 : 1);
        if ((std::exchange(first, false) && is_header(from, to)) || from.empty() || to.empty()) {
            continue;
        }
        if (const std::string& known = map.try_emplace(from, to).first->second; known != to) {
            refuse_log(name, rows.line(),
                       fmt::format("{} is mapped to both {} and {}; keep one", quote(from), quote(known), quote(to)));
        }
    }
    if (map.empty() && !is_form) {
        refuse_log(name, 0, "the activity map is empty; write rows such as 'old name,new name'");
    }
    return map;
}

}  // namespace

bool is_ignore_mark(std::string_view name) {
    return ascii_lower(normalise_label(name)) == ignore_mark;
}

bool has_map_header(std::string_view text) {
    if (announced_separator(text)) {
        take_line(text);
    }
    return std::ranges::any_of(usual_separators, [text](char separator) {
        CsvRecords rows(text, separator);
        return rows.next() && (starts_form(rows) || (is_pair(rows) && is_header(rows.fields()[0], rows.fields()[1])));
    });
}

ActivityMap read_activity_map(const std::string& path) {
    return read_map(*open_file(path, {path}));
}

ActivityMap parse_activity_map(std::string_view content, const std::string& name) {
    return read_map(*open_memory(content, {name}));
}

}  // namespace blindfit
