#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "core/text.hpp"
#include "input/encoding.hpp"
#include "log/csv/csv_records.hpp"
#include "log/labels/near_match.hpp"
#include "log/limits.hpp"
#include "log/messages.hpp"
#include "log/read_log.hpp"

namespace blindfit {
namespace {

using ActivityMap = std::map<std::string, std::string>;

bool is_pair(const CsvRecords& record) {
    const auto fields = record.fields();
    const auto blank = [](std::string_view field) { return normalise_label(field).empty(); };
    return record.fault() == CsvRecords::Fault::none && fields.size() >= 2 && !blank(fields[0]) && !blank(fields[1]) &&
           std::ranges::all_of(fields.subspan(2), blank);
}

/// The separator under which the most rows are pairs.
char find_separator(std::string_view text) {
    return std::ranges::max(usual_separators, {}, [text](char separator) {
        std::size_t pairs = 0;
        for (CsvRecords records(text, separator); records.next();) {
            pairs += is_pair(records) ? 1 : 0;
        }
        return pairs;
    });
}

bool is_header(std::string_view from, std::string_view to) {
    constexpr std::array<std::string_view, 8> headers{"log model",         "from to",
                                                      "old new",           "source target",
                                                      "activity label",    "logactivity modelactivity",
                                                      "logname modelname", "loglabel modellabel"};
    return std::ranges::find(headers, fold_name(from) + ' ' + fold_name(to)) != headers.end();
}

ActivityMap read_map(Input& input) {
    const std::string& name = input.origin().name;
    const std::string content = DecodedText(input).read_whole(log_limits::activity_map_bytes);
    std::string_view text = content;
    const auto announced = announced_separator(text);
    if (announced) {
        take_line(text);
    }
    ActivityMap map;
    bool first = true;
    for (CsvRecords rows(text, announced ? *announced : find_separator(text), announced ? 2 : 1); rows.next();) {
        rows.require_sound(name);
        if (!is_pair(rows)) {
            refuse_log(name, rows.line(),
                       "a row of an activity map needs two names, the log's and then the model's, parted by a comma, "
                       "a semicolon or a tab; put a name that holds one of those in double quotes");
        }
        const std::string from = normalise_label(rows.fields()[0]);
        const std::string to = normalise_label(rows.fields()[1]);
        if (std::exchange(first, false) && is_header(from, to)) {
            continue;
        }
        if (const std::string& known = map.try_emplace(from, to).first->second; known != to) {
            refuse_log(name, rows.line(),
                       fmt::format("{} is mapped to both {} and {}; keep one", quote(from), quote(known), quote(to)));
        }
    }
    if (map.empty()) {
        refuse_log(name, 0, "the activity map is empty; write rows such as 'name in the log,name in the model'");
    }
    return map;
}

}  // namespace

ActivityMap read_activity_map(const std::string& path) {
    return read_map(*open_file(path, {path}));
}

ActivityMap parse_activity_map(std::string_view content, const std::string& name) {
    return read_map(*open_memory(content, {name}));
}

}  // namespace blindfit
